"""The life of jobs and studies, as transactions that the API and the workers share."""
