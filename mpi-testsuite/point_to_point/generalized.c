/* Generalised requests, and statuses that the program fills. */
#define RANKS 2
#include "suite.h"

struct job {
  int queried, freed, cancelled;
};

static int query(void *state, MPI_Status *status) {
  struct job *job = state;
  job->queried++;
  status->MPI_SOURCE = 3;
  status->MPI_TAG = 4;
  MPI_Status_set_elements(status, MPI_INT, 5);
  return MPI_Status_set_cancelled(status, job->cancelled);
}

static int release(void *state) {
  ((struct job *)state)->freed++;
  return MPI_SUCCESS;
}

static int cancel(void *state, int complete) {
  ((struct job *)state)->cancelled = !complete;
  return MPI_SUCCESS;
}

CHECK(the_program_decides_when_it_is_complete) {
  struct job job = {0};
  MPI_Request request;
  MPI_Status status;
  int done;
  MPI_Grequest_start(query, release, cancel, &job, &request);
  MPI_Test(&request, &done, &status);
  EXPECT(!done && !job.queried);
  MPI_Grequest_complete(request);
  MPI_Wait(&request, &status);
  EXPECT(job.queried == 1 && job.freed == 1 && request == MPI_REQUEST_NULL);
  EXPECT(status.MPI_SOURCE == 3 && status.MPI_TAG == 4);
  EXPECT_EQUAL(count_of(&status, MPI_INT), 5);
}

CHECK(cancelling_asks_the_program) {
  struct job job = {0};
  MPI_Request request;
  MPI_Status status;
  int cancelled;
  MPI_Grequest_start(query, release, cancel, &job, &request);
  MPI_Cancel(&request);
  MPI_Grequest_complete(request);
  MPI_Waitall(1, &request, &status);
  MPI_Test_cancelled(&status, &cancelled);
  EXPECT(cancelled && job.freed == 1);
}

CHECK(a_status_holds_more_than_an_int_can_count) {
  const MPI_Count many = 5000000000;
  MPI_Status status;
  MPI_Count count;
  MPI_Status_set_elements_x(&status, MPI_SHORT, many);
  MPI_Get_elements_x(&status, MPI_SHORT, &count);
  EXPECT_EQUAL(count, many);
  MPI_Get_count_c(&status, MPI_SHORT, &count);
  EXPECT_EQUAL(count, many);
  EXPECT_EQUAL(count_of(&status, MPI_SHORT), MPI_UNDEFINED);
}

CHECK(a_status_survives_the_trip_through_fortran) {
  MPI_Status status = {.MPI_SOURCE = 1, .MPI_TAG = 2}, back;
  MPI_Fint fortran[MPI_F_STATUS_SIZE];
  MPI_Status_set_elements(&status, MPI_DOUBLE, 3);
  MPI_Status_c2f(&status, fortran);
  EXPECT(fortran[MPI_F_SOURCE] == 1 && fortran[MPI_F_TAG] == 2);
  MPI_Status_f2c(fortran, &back);
  EXPECT_EQUAL(count_of(&back, MPI_DOUBLE), 3);
}

#if !ON_MPICH /* it keeps these calls in its Fortran library */
CHECK(a_status_survives_the_trip_through_fortran_2008) {
  MPI_Status status = {.MPI_SOURCE = 1, .MPI_TAG = 2}, back;
  MPI_F08_status first, second;
  MPI_Fint fortran[MPI_F_STATUS_SIZE];
  MPI_Status_set_elements(&status, MPI_DOUBLE, 3);
  MPI_Status_c2f08(&status, &first);
  MPI_Status_f082f(&first, fortran);
  MPI_Status_f2f08(fortran, &second);
  MPI_Status_f082c(&second, &back);
  EXPECT(back.MPI_SOURCE == 1 && back.MPI_TAG == 2);
  EXPECT_EQUAL(count_of(&back, MPI_DOUBLE), 3);
}
#endif
