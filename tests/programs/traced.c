/* Small runs whose timelines can be worked out on paper. The first argument picks one. */

#include <mpi.h>
#include <simgrid/host.h>
#include <simgrid/instr.h>
#include <smpi/smpi.h>
#include <string.h>

#define WORLD MPI_COMM_WORLD
#define IGNORE MPI_STATUS_IGNORE

static int rank, data[250000], room[250000];

/* With its envelope, the first message has a million bytes. */
static void simple(void) {
    MPI_Request requests[2];
    TRACE_smpi_set_category("first \"phase\"");
    if (rank == 0) {
        smpi_usleep(1000);
        MPI_Send(data, 249996, MPI_INT, 1, 7, WORLD);
    } else {
        MPI_Recv(room, 250000, MPI_INT, 0, 7, WORLD, IGNORE);
    }
    TRACE_smpi_set_category("second");
    MPI_Irecv(room, 246, MPI_INT, 1 - rank, 8, WORLD, &requests[0]);
    MPI_Isend(data, 246, MPI_INT, 1 - rank, 8, WORLD, &requests[1]);
    smpi_execute_flops(2e6);
    MPI_Waitall(2, requests, MPI_STATUSES_IGNORE);
    TRACE_smpi_set_category(NULL);
    MPI_Bcast(data, 24996, MPI_INT, 0, WORLD);
}

/* Rank 0 sends rank 1 a message with each tag from 1 to 10, and 1 sends 0 one with tag 9. */
static void awkward(void) {
    MPI_Request request;
    MPI_Message message;
    int done = 0, index;
    MPI_Send(data, 1, MPI_INT, MPI_PROC_NULL, 0, WORLD);
    MPI_Recv(room, 1, MPI_INT, MPI_PROC_NULL, 0, WORLD, IGNORE);
    if (rank == 0) {
        MPI_Ssend_init(data, 1, MPI_INT, 1, 1, WORLD, &request);
        MPI_Start(&request);
        MPI_Wait(&request, IGNORE);
        MPI_Request_free(&request);
        for (int tag = 2; tag <= 6; tag++)
            MPI_Send(data, 1, MPI_INT, 1, tag, WORLD);
        MPI_Issend(data, 1, MPI_INT, 1, 7, WORLD, &request);
        MPI_Cancel(&request);
        MPI_Wait(&request, IGNORE);
        MPI_Send(data, 1, MPI_INT, 1, 8, WORLD); /* Never received. */
    } else {
        MPI_Recv(room, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, WORLD, IGNORE);
        MPI_Recv_init(room, 1, MPI_INT, MPI_ANY_SOURCE, 2, WORLD, &request);
        MPI_Start(&request);
        MPI_Waitany(1, &request, &index, IGNORE);
        MPI_Request_free(&request);
        MPI_Irecv(room, 1, MPI_INT, 0, 3, WORLD, &request);
        while (!done)
            MPI_Test(&request, &done, IGNORE);
        MPI_Mprobe(0, 4, WORLD, &message, IGNORE);
        MPI_Mrecv(room, 1, MPI_INT, &message, IGNORE);
        MPI_Irecv(room + 1, 1, MPI_INT, 0, 5, WORLD, &request);
        MPI_Request_free(&request);
        MPI_Irecv(room, 1, MPI_INT, 0, 6, WORLD, &request);
        MPI_Waitsome(1, &request, &done, &index, MPI_STATUSES_IGNORE);
    }
    MPI_Isendrecv(data, 1, MPI_INT, 1 - rank, 9, room, 1, MPI_INT, 1 - rank, 9, WORLD, &request);
    MPI_Wait(&request, IGNORE);
    MPI_Comm reversed;
    MPI_Comm_split(WORLD, 0, -rank, &reversed);
    if (rank == 0)
        MPI_Send(data, 1, MPI_INT, 0, 10, reversed);
    else
        MPI_Recv(room, 1, MPI_INT, 1, 10, reversed, IGNORE);
    MPI_Comm_free(&reversed);

    MPI_Win window;
    MPI_Win_create(room, sizeof room, sizeof(int), MPI_INFO_NULL, WORLD, &window);
    MPI_Win_fence(0, window);
    MPI_Put(data, 30, MPI_INT, 1 - rank, 0, 30, MPI_INT, window);
    MPI_Win_fence(0, window);
    MPI_Win_free(&window);
    MPI_Iallreduce(data, room, 40, MPI_INT, MPI_SUM, WORLD, &request);
    MPI_Wait(&request, IGNORE);
    smpi_usleep(1000);
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(WORLD, &rank);
    if (!strcmp(argv[1], "simple"))
        simple();
    if (!strcmp(argv[1], "awkward"))
        awkward();
    if (!strcmp(argv[1], "deadlock")) {
        smpi_usleep(1000 * rank);
        MPI_Ssend(data, 1, MPI_INT, 1 - rank, 0, WORLD);
    }
    if (!strcmp(argv[1], "pstate")) {
        smpi_usleep(1000);
        sg_host_set_pstate(sg_host_self(), 1);
        smpi_usleep(2000);
    }
    MPI_Finalize();
}
