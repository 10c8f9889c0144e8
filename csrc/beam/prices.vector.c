#include "beam/prices.h"

#include "beam/layers.h"

static float clipped(float value, float least, float most) {
    return value < least ? least : value > most ? most : value;
}

/* The cost of a start at `time`, with a steep charge for being more than `leeway` outside the window. */
INLINE floats slot_costs(const prices *self, int32_t k, float time, float leeway) {
    const dl_outlook *outlook = self->outlook;
    floats soon = higher(floats_at(outlook->opens + k) - (time + leeway), each(0));
    floats late = higher((time - leeway) - floats_at(outlook->closes + k), each(0));
    return start_costs(self->stretch, k, each(time)) + (soon * 16.0f + late) * outlook->strictness;
}

prices BUILD_NAME(new_prices)(worker *clock, const dl_stretch *stretch, const dl_outlook *outlook,
                              const dl_market *market, arena *memory) {
    int64_t slots = market->slots, stride = stretch->stride;
    prices self = {
        .clock = clock,
        .stretch = stretch,
        .outlook = outlook,
        .market = market,
        .prospects = ALLOCATE(memory, int32_t, market->steps *stride),
        .elapsed = ALLOCATE(memory, uint32_t, market->steps + 1),
        .price = ALLOCATE(memory, float, slots),
        .speed = ALLOCATE(memory, float, slots),
        .appeal = ALLOCATE(memory, floats, slots),
        .demand = ALLOCATE(memory, wrapping, slots),
        .cost = ALLOCATE(memory, floats, stride / WIDTH * slots),
        .later = ALLOCATE(memory, float, stride),
    };
    if (memory->failed) return self;
    memcpy(self.price, market->price, (size_t)slots * sizeof *self.price);
    for (int32_t k = 0; k < stride; k += WIDTH)
        for (int32_t slot = 0; slot < slots; slot++)
            self.cost[k / WIDTH * slots + slot] =
                slot_costs(&self, k, ((float)slot + 0.5f) * market->length, 0.5f * market->length);
    return self;
}

/* Adds what a register of jobs asks of each slot from `first` on, in 2^-20 of a slot. */
INLINE void add_demand(const prices *self, int32_t k, vector left, int32_t first, float coolness) {
    int32_t slots = self->market->slots;
    const floats *cost = self->cost + (int64_t)k / WIDTH * slots;
    floats load = floats_at(self->outlook->load + k), *appeal = self->appeal;
    floats least = each(__builtin_inff()), sum = each(0);
    for (int32_t slot = first; slot < slots; slot++)
        least = lower(least, appeal[slot] = cost[slot] + self->price[slot] * load);
    for (int32_t slot = first; slot < slots; slot++)
        sum += appeal[slot] = rough_power((least - appeal[slot]) * coolness);
    floats share = (floats)(left & (vector)(load / self->market->length * 0x1p20f / sum));
    for (int32_t slot = first; slot < slots; slot++)
        self->demand[slot] += (wrapping)truncated(appeal[slot] * share);
}

/* `gone` is the share of the first slot that has passed. */
static void move_prices(const prices *self, int32_t first, float gone, float heat) {
    const dl_market *market = self->market;
    for (int32_t slot = first; slot < market->slots; slot++, gone = 0) {
        float demand = (float)wrapped_total(self->demand[slot]) * 0x1p-20f + gone;
        float push = clipped(rough_logarithm(demand), -1.5f, 1.5f) * (market->stride * heat);
        float moved = self->price[slot] + (market->momentum * self->speed[slot] + push);
        moved = moved > market->floor[slot] ? moved : market->floor[slot];
        self->speed[slot] = moved - self->price[slot];
        self->price[slot] = moved;
        self->demand[slot] = (wrapping){0};
    }
}

void BUILD_NAME(clear_market)(prices *self, const float *biases, float time, int32_t hottest) {
    const dl_market *market = self->market;
    int32_t stride = self->stretch->stride;
    float place = clipped(time / market->length, 0, (float)(market->slots - 1));
    int32_t first = (int32_t)place;
    for (int32_t heat = hottest; heat; heat /= 2)
        for (int32_t turn = 0; turn < market->turns; turn++) {
            if (time_is_up(self->clock, (int64_t)stride * market->slots / 4)) return;
            for (int32_t k = 0; k < stride; k += WIDTH) {
                vector left = floats_at(biases + k) < HAS_RUN;
                if (bits_of(left)) add_demand(self, k, left, first, 1 / (float)heat);
            }
            move_prices(self, first, place - (float)first, (float)heat);
        }
}

/* Straight between the middles of the slots. */
static float price_at(const prices *self, int32_t step) {
    int32_t slots = self->market->slots;
    float place = clipped((float)step / self->market->length - 0.5f, 0, (float)(slots - 1));
    int32_t before = (int32_t)min64((int32_t)place, slots - 2);
    return self->price[before] + (self->price[before + 1] - self->price[before]) * (place - (float)before);
}

void BUILD_NAME(find_prospects)(prices *self, int32_t first_step, int32_t first_job) {
    const dl_market *market = self->market;
    int32_t stride = self->stretch->stride;
    float highest = -__builtin_inff();
    for (int32_t step = market->steps - 1; step >= first_step && !time_is_up(self->clock, stride); step--) {
        float price = price_at(self, step);
        highest = price > highest ? price : highest;
        float least_price = market->least_share * highest;
        float worth = (price < 0 || price > least_price ? price : least_price) + market->haste;
        self->elapsed[step] =
            self->elapsed[step + 1] - (uint32_t)(int32_t)clipped(worth * (float)GRAINS, -0x1p29f, 0x1p29f);
        for (int32_t k = first_job; k < stride; k += WIDTH) {
            floats now = slot_costs(self, k, (float)step, 0.5f) + price * floats_at(self->outlook->load + k);
            floats other = step == market->steps - 1 ? now : floats_at(self->later + k);
            floats least = lower(now, other);
            least -= rough_power(least - higher(now, other));
            put_floats(self->later + k, least);
            floats grains = (least + floats_at(self->outlook->credit + k)) * (float)GRAINS;
            write_at(self->prospects + (int64_t)step * stride + k,
                     truncated(lower(higher(grains, each(-0x1p29f)), each(0x1p29f))));
        }
    }
}
