/* The clock and the threads, on Windows and on POSIX. Nothing else in the kernels calls the system. */
#pragma once
#include <stdbool.h>

#ifdef _WIN32
typedef void *thread_handle;
#else
#include <pthread.h>
typedef pthread_t thread_handle;
#endif

typedef struct {
    void (*run)(void *argument);
    void *argument;
    thread_handle handle;
} thread;

/* Seconds since some fixed moment, on a clock that is never set and that resolves a microsecond. */
double seconds_now(void);

/* Calls `run(argument)` on a new thread, or returns false. `self` must stay where it is until the join. */
bool start_thread(thread *self, void (*run)(void *), void *argument);
void join_thread(thread *self);

/* Lets another thread that is ready have this core. */
void yield_core(void);

/* Sleeps for a fraction of a millisecond. */
void nap(void);
