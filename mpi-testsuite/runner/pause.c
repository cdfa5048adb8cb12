/* MPICH spins while it waits, so more ranks than cores crawl. Preloaded, this makes it pause. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <unistd.h>

unsigned ucp_worker_progress(void *worker) {
  static unsigned (*progress)(void *);
  static unsigned idle;
  if (!progress) progress = dlsym(RTLD_NEXT, "ucp_worker_progress");
  unsigned events = progress(worker);
  if (events == 0 && ++idle % 64 == 0) usleep(1);
  return events;
}
