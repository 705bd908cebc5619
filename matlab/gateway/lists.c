/* Growing lists of indices, laid out as the library takes them. */
#include "gateway.h"

/* Most cells fit without growing. */
enum { FIRST_CAPACITY = 120 };

static void grow(const Call *call, Integers *integers) {
    integers->capacity = integers->capacity > 0 ? 2 * integers->capacity : FIRST_CAPACITY;
    integers->data = reallocate(call, integers->data, integers->capacity, sizeof(int64_t));
}

void push(const Call *call, Integers *integers, int64_t value) {
    if (integers->count == integers->capacity) grow(call, integers);
    integers->data[integers->count++] = value;
}

Lists new_lists(const Call *call) {
    Lists lists = {0};
    grow(call, &lists.items);
    push(call, &lists.offsets, 1);
    return lists;
}

void end_list(const Call *call, Lists *lists) {
    push(call, &lists->offsets, lists->items.count + 1);
}

int64_t list_count(const Lists *lists) {
    return lists->offsets.count - 1;
}

const int64_t *list_items(const Lists *lists, int64_t list) {
    return lists->items.data + (lists->offsets.data[list] - 1);
}

int64_t list_length(const Lists *lists, int64_t list) {
    return lists->offsets.data[list + 1] - lists->offsets.data[list];
}
