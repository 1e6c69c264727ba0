// Usage: java Plan [URL]. The key, if the service needs one, is read from LOTSTREAM_API_KEY.

import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.Locale;
import org.openapitools.client.ApiClient;
import org.openapitools.client.ApiException;
import org.openapitools.client.ApiResponse;
import org.openapitools.client.api.JobsApi;
import org.openapitools.client.api.SchedulesApi;
import org.openapitools.client.model.*;

public class Plan {
  public static void main(String[] arguments) throws Exception {
    ApiClient client = new ApiClient();
    client.updateBaseUri(arguments.length > 0 ? arguments[0] : "http://127.0.0.1:8000");
    String key = System.getenv("LOTSTREAM_API_KEY");
    if (key != null) client.setRequestInterceptor(call -> call.header("Authorization", "Bearer " + key));
    plan(client, shop("mill"));
    plan(client, shop("mil"));
  }

  static ScheduleRequest shop(String secondMachine) {
    Lot lot = new Lot().id("WO-17").quantity(24).due(number(30)).tardinessCost(number(8))
        .addRouteItem(new Step().machine("saw").unitTime(number(0.5)))
        .addRouteItem(new Step().machine(secondMachine).unitTime(number(1)));
    return new ScheduleRequest()
        .addMachinesItem(new Machine().id("saw").hourlyCost(number(40)).setupTime(number(0.5)))
        .addMachinesItem(new Machine().id("mill").hourlyCost(number(90)).setupTime(number(1)))
        .addLotsItem(lot)
        .solver(new SolverSettings().seed(20270301080000L));
  }

  static void plan(ApiClient client, ScheduleRequest request) throws Exception {
    Job job;
    try {
      job = new JobsApi(client).submitJob(request, null);
    } catch (ApiException refusal) {
      if (refusal.getCode() != 422) throw refusal;
      Problem problem = client.getObjectMapper().readValue(refusal.getResponseBody(), Problem.class);
      System.out.println("refused with " + problem.getStatus());
      for (Fault fault : problem.getErrors()) System.out.println(fault.getPointer() + ": " + fault.getDetail());
      return;
    }
    SchedulesApi schedules = new SchedulesApi(client);
    ApiResponse<Schedule> answer;
    // 202 means "not yet": only 200 is a finished plan.
    do answer = schedules.getScheduleWithHttpInfo(job.getId(), number(30), null);
    while (answer.getStatusCode() == 202);
    Files.write(java.nio.file.Path.of("plan.csv"), Files.readAllBytes(schedules.getScheduleCsv(job.getId()).toPath()));
    System.out.printf(Locale.ROOT, "total cost %.2f%n", answer.getData().getCosts().getTotal());
  }

  static BigDecimal number(double value) {
    return BigDecimal.valueOf(value);
  }
}
