/* The twin of traffic.ts, for SimGrid. usage: traffic PATTERN BYTES ROUNDS FLOPS */
#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FOLDED_FROM = 65536 };

typedef struct {
  int rank, size, bytes;
  char *outgoing, *incoming;
  MPI_Request *requests;
} Rank;

static char *allocate(size_t bytes) { return bytes < FOLDED_FROM ? calloc(bytes, 1) : SMPI_SHARED_MALLOC(bytes); }

static double scatter(const Rank *me, int round) {
  long base = (me->rank * 7919L + round * 6073L) % 10007;
  return base * base % 10007 / 10007.0;
}

static int around(const Rank *me, int distance) { return (me->rank + me->size + distance) % me->size; }

static void send_to(const Rank *me, int peer) { MPI_Send(me->outgoing, me->bytes, MPI_BYTE, peer, 0, MPI_COMM_WORLD); }

static int receive_from(const Rank *me, int peer) {
  MPI_Status status;
  MPI_Recv(me->incoming, me->bytes, MPI_BYTE, peer, 0, MPI_COMM_WORLD, &status);
  return status.MPI_SOURCE;
}

static void exchange(const Rank *me, int distance, int bytes) {
  MPI_Sendrecv(me->outgoing, bytes, MPI_BYTE, around(me, distance), 0, me->incoming, me->bytes, MPI_BYTE,
               around(me, -distance), 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

static void pingpong(const Rank *me, int round) {
  if (me->rank == 0) send_to(me, 1);
  receive_from(me, 1 - me->rank);
  if (me->rank == 1) send_to(me, 0);
}

static void halo(const Rank *me, int round) {
  int width = (int)sqrt(me->size), distances[] = {1, -1, width, -width};
  for (int i = 0; i < 4; i++)
    MPI_Irecv(me->incoming + i * me->bytes, me->bytes, MPI_BYTE, around(me, -distances[i]), i, MPI_COMM_WORLD,
              &me->requests[i]);
  for (int i = 0; i < 4; i++)
    MPI_Isend(me->outgoing + i * me->bytes, me->bytes, MPI_BYTE, around(me, distances[i]), i, MPI_COMM_WORLD,
              &me->requests[4 + i]);
  MPI_Waitall(8, me->requests, MPI_STATUSES_IGNORE);
}

static void incast(const Rank *me, int round) {
  if (me->rank > 0) {
    MPI_Ssend(me->outgoing, me->bytes, MPI_BYTE, 0, 0, MPI_COMM_WORLD);
    return;
  }
  for (int i = 1; i < me->size; i++)
    MPI_Irecv(me->incoming + (size_t)i * me->bytes, me->bytes, MPI_BYTE, i, 0, MPI_COMM_WORLD, &me->requests[i - 1]);
  MPI_Waitall(me->size - 1, me->requests, MPI_STATUSES_IGNORE);
}

static void workers(const Rank *me, int round) {
  if (me->rank > 0) {
    send_to(me, 0);
    receive_from(me, 0);
    return;
  }
  for (int i = 1; i < me->size; i++) send_to(me, receive_from(me, MPI_ANY_SOURCE));
}

static void shift(const Rank *me, int round) {
  double part = scatter(me, round + 1);
  exchange(me, 1 + round * 389 % (me->size - 1), 1 + (int)(part * part * (me->bytes - 1)));
}

static void ring(const Rank *me, int round) { exchange(me, 1, me->bytes); }

static void bcast(const Rank *me, int round) {
  MPI_Bcast(me->outgoing, me->bytes, MPI_BYTE, round % me->size, MPI_COMM_WORLD);
}

static void allreduce(const Rank *me, int round) {
  MPI_Allreduce(me->outgoing, me->incoming, me->bytes, MPI_UINT8_T, MPI_SUM, MPI_COMM_WORLD);
}

static void alltoall(const Rank *me, int round) {
  MPI_Alltoall(me->outgoing, me->bytes, MPI_BYTE, me->incoming, me->bytes, MPI_BYTE, MPI_COMM_WORLD);
}

static const struct {
  const char *name;
  void (*communicate)(const Rank *, int);
} PATTERNS[] = {{"pingpong", pingpong}, {"halo", halo},   {"incast", incast},       {"workers", workers},  {"shift", shift},
                {"ring", ring},         {"bcast", bcast}, {"allreduce", allreduce}, {"alltoall", alltoall}};

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  Rank me = {.bytes = atoi(argv[2])};
  MPI_Comm_rank(MPI_COMM_WORLD, &me.rank);
  MPI_Comm_size(MPI_COMM_WORLD, &me.size);
  int rounds = atoi(argv[3]), index = 0;
  double flops = atof(argv[4]);
  while (strcmp(PATTERNS[index].name, argv[1]) != 0) index++;
  void (*communicate)(const Rank *, int) = PATTERNS[index].communicate;

  size_t blocks = communicate == halo ? 4 : communicate == alltoall ? me.size : 1;
  me.outgoing = allocate(blocks * me.bytes);
  me.incoming = allocate((communicate == incast && me.rank == 0 ? me.size : blocks) * me.bytes);
  me.requests = calloc(communicate == incast && me.rank == 0 ? me.size : 8, sizeof(MPI_Request));

  for (int round = 0; round < rounds; round++) {
    if (flops > 0 && (me.rank > 0 || communicate != workers)) smpi_execute_flops(flops * (1 + scatter(&me, round)));
    communicate(&me, round);
  }
  double now = MPI_Wtime(), last;
  MPI_Reduce(&now, &last, 1, MPI_DOUBLE, MPI_MAX, 0, MPI_COMM_WORLD);
  if (me.rank == 0) printf("%.12e\n", last);
  MPI_Finalize();
  return 0;
}
