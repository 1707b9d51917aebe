/* usage: pingpong BATCHES BYTES TRIPS      Prints each batch's one-way time in seconds. */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void bounce(char *message, int bytes, int trips, int rank) {
  for (int trip = 0; trip < trips; trip++) {
    if (rank == 0) MPI_Send(message, bytes, MPI_BYTE, 1, 0, MPI_COMM_WORLD);
    MPI_Recv(message, bytes, MPI_BYTE, 1 - rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    if (rank == 1) MPI_Send(message, bytes, MPI_BYTE, 0, 0, MPI_COMM_WORLD);
  }
}

int main(int argc, char **argv) {
  int rank;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  const int batches = atoi(argv[1]), bytes = atoi(argv[2]), trips = atoi(argv[3]);
  char *message = memset(malloc(bytes), 1, bytes);
  for (int batch = 0; batch < batches; batch++) {
    const double start = MPI_Wtime();
    bounce(message, bytes, trips, rank);
    const double seconds = MPI_Wtime() - start;
    if (rank == 0) printf("%.6e\n", seconds / (2 * trips));
  }
  free(message);
  return MPI_Finalize();
}
