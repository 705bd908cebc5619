/* Calls two static Rust libraries from one program. */
#include <stdbool.h>
#include <stddef.h>

#include "tetrafreeq.h"

bool neighbour_catches_a_panic(void);

int main(void) {
    const double vertices[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1};
    const int64_t offsets[] = {0, 3, 6, 9, 12}, faces[] = {0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3};
    return !(neighbour_catches_a_panic() && tfq_validate(vertices, 4, offsets, faces, 4, NULL, NULL, NULL) == TFQ_OK &&
             tfq_validate(vertices, 4, offsets, faces, 3, NULL, NULL, NULL) == TFQ_OPEN_SURFACE);
}
