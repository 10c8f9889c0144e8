#include "base/system.h"

/* glibc's usual stack. musl would give 128 KB and macOS 512 KB. Only the pages that are used take memory. */
enum { STACK_BYTES = 8 << 20, NAP_NANOSECONDS = 200000 };

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <process.h>
#include <windows.h>

double seconds_now(void) {
    LARGE_INTEGER ticks, per_second;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&per_second);
    return (double)ticks.QuadPart / (double)per_second.QuadPart;
}

static unsigned __stdcall enter(void *self) {
    ((thread *)self)->run(((thread *)self)->argument);
    return 0;
}

bool start_thread(thread *self, void (*run)(void *), void *argument) {
    *self = (thread){.run = run, .argument = argument};
    self->handle =
        (void *)_beginthreadex(NULL, STACK_BYTES, enter, self, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    return self->handle != NULL;
}

void join_thread(thread *self) {
    WaitForSingleObject(self->handle, INFINITE);
    CloseHandle(self->handle);
}

void yield_core(void) { SwitchToThread(); }

/* Sleep waits for the system's tick, up to 15.6 ms. Windows has had a finer timer since 2018. */
void nap(void) {
    HANDLE timer =
        CreateWaitableTimerExW(NULL, NULL, CREATE_WAITABLE_TIMER_HIGH_RESOLUTION, TIMER_ALL_ACCESS);
    LARGE_INTEGER due = {.QuadPart = -NAP_NANOSECONDS / 100}; /* a negative time counts from now */
    if (timer && SetWaitableTimer(timer, &due, 0, NULL, NULL, FALSE)) WaitForSingleObject(timer, INFINITE);
    else Sleep(1);
    if (timer) CloseHandle(timer);
}

#else

#include <sched.h>
#include <time.h>

double seconds_now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void *enter(void *self) {
    ((thread *)self)->run(((thread *)self)->argument);
    return NULL;
}

bool start_thread(thread *self, void (*run)(void *), void *argument) {
    *self = (thread){.run = run, .argument = argument};
    pthread_attr_t settings;
    if (pthread_attr_init(&settings) != 0) return false;
    bool started = pthread_attr_setstacksize(&settings, STACK_BYTES) == 0 &&
                   pthread_create(&self->handle, &settings, enter, self) == 0;
    pthread_attr_destroy(&settings);
    return started;
}

void join_thread(thread *self) { pthread_join(self->handle, NULL); }

void yield_core(void) { sched_yield(); }

void nap(void) { nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL); }

#endif
