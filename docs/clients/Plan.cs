// Usage: dotnet Plan.dll [URL]. The key, if the service needs one, is read from LOTSTREAM_API_KEY.

using System;
using System.IO;
using System.Net;
using Lotstream.Api;
using Lotstream.Client;
using Lotstream.Model;
using Newtonsoft.Json;

var configuration = new Configuration
{
    BasePath = args.Length > 0 ? args[0] : "http://127.0.0.1:8000",
    AccessToken = Environment.GetEnvironmentVariable("LOTSTREAM_API_KEY"),
};
using var jobs = new JobsApi(configuration);
using var schedules = new SchedulesApi(configuration);
Plan(Shop("mill"));
Plan(Shop("mil"));

ScheduleRequest Shop(string secondMachine) => new(
    machines: [new(id: "saw", hourlyCost: 40, setupTime: 0.5m), new(id: "mill", hourlyCost: 90, setupTime: 1)],
    lots: [
        new(id: "WO-17", quantity: 24, due: 30, earlinessCost: 0, tardinessCost: 8,
            route: [new(machine: "saw", unitTime: 0.5m), new(machine: secondMachine, unitTime: 1)]),
    ],
    solver: new(seed: 20270301080000));

void Plan(ScheduleRequest request)
{
    Job job;
    try
    {
        job = jobs.SubmitJob(request);
    }
    catch (ApiException refusal) when (refusal.ErrorCode == 422)
    {
        var problem = JsonConvert.DeserializeObject<Problem>((string)refusal.ErrorContent);
        Console.WriteLine($"refused with {problem.Status}");
        foreach (var fault in problem.Errors) Console.WriteLine($"{fault.Pointer}: {fault.Detail}");
        return;
    }
    ApiResponse<Schedule> answer;
    // 202 means "not yet": only 200 is a finished plan.
    do answer = schedules.GetScheduleWithHttpInfo(job.Id, wait: 30);
    while (answer.StatusCode == HttpStatusCode.Accepted);
    using (var file = File.Create("plan.csv")) schedules.GetScheduleCsv(job.Id).Content.CopyTo(file);
    Console.WriteLine(FormattableString.Invariant($"total cost {answer.Data.Costs.Total:F2}"));
}
