/* Reads a text OFF file into the arrays that tfq_rule takes. */
#ifndef OFF_READER_H
#define OFF_READER_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    double *vertices;
    int64_t vertex_count;
    int64_t *face_offsets;
    int64_t *face_vertices;
    int64_t face_count;
} solid;

/* On failure it prints the file, the line and the cause to stderr, and leaves nothing to free. */
bool read_off(const char *path, solid *result);

void free_solid(solid *body);

#endif
