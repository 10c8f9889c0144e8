#include "base/batch.h"

#include "base/integers.h"
#include "base/invariant.h"
#include "base/system.h"

enum { MOST_THREADS = 256, STEPS_PER_THREAD = 100000 };

static const double POLL_SECONDS = 0.05, SPIN_SECONDS = 0.002;

struct batch {
    dl_call *call;
    worker_function *work;
    void *task;
    int64_t rows, next;
    int32_t finished, status;
};

worker lone_worker(dl_call *call) {
    INVARIANT(dl_was_built(call->isa) && dl_cpu_has(call->isa));
    if (call->started == 0) call->started = call->polled = seconds_now();
    return (worker){.call = call, .is_caller = true};
}

bool must_stop(worker *self) {
    dl_call *call = self->call;
    if (__atomic_load_n(&call->stopped, __ATOMIC_RELAXED)) return true;
    double time = seconds_now();
    bool stop = time - call->started >= call->seconds;
    if (!stop && self->is_caller && call->poll && time - call->polled >= POLL_SECONDS) {
        call->polled = time;
        stop = call->poll();
    }
    if (stop) __atomic_store_n(&call->stopped, 1, __ATOMIC_RELAXED);
    return stop;
}

bool next_row(worker *self, int64_t *row) {
    *row = __atomic_fetch_add(&self->shared->next, 1, __ATOMIC_RELAXED);
    return *row < self->shared->rows;
}

static void do_share(worker *self) {
    batch *shared = self->shared;
    int status = shared->work(self, shared->task);
    if (status != DL_OK) __atomic_store_n(&shared->status, status, __ATOMIC_RELAXED);
    __atomic_fetch_add(&shared->finished, 1, __ATOMIC_RELEASE);
}

static void run_thread(void *shared) {
    do_share(&(worker){.call = ((batch *)shared)->call, .shared = shared});
}

/* Blocking would leave nobody to poll, and waking from it is slow next to a short row. */
void await_count(worker *self, const int32_t *counter, int32_t goal) {
    for (double since = 0; __atomic_load_n(counter, __ATOMIC_ACQUIRE) < goal;) {
        if (since == 0) since = seconds_now();
        must_stop(self);
        if (seconds_now() - since < SPIN_SECONDS) yield_core();
        else nap();
    }
}

int run_batch(dl_call *call, int64_t rows, int64_t row_steps, worker_function *work, void *task) {
    batch shared = {.call = call, .work = work, .task = task, .rows = rows};
    worker caller = lone_worker(call);
    caller.shared = &shared;

    int64_t worthwhile = rows * min64(row_steps, STEPS_PER_THREAD) / STEPS_PER_THREAD;
    int64_t wanted = min64(min64(call->threads, MOST_THREADS), worthwhile);
    thread threads[MOST_THREADS];
    int32_t others = 0;
    /* If the system refuses a thread, those that did start do its rows. */
    while (others + 1 < wanted && start_thread(&threads[others], run_thread, &shared)) others++;
    do_share(&caller);
    await_count(&caller, &shared.finished, others + 1);
    while (others) join_thread(&threads[--others]);
    return shared.status;
}
