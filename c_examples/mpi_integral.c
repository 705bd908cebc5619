/* Integrates exp(x + y + z) over a mesh of the unit cube whose hexahedra have warped faces.
 * Each rank holds one slab of the mesh and computes the rules of its own cells, a batch at a time.
 * The library links no MPI: only the sum is communicated. */
#include <inttypes.h>
#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

#include "tetrafreeq.h"

enum { SIDE = 10 /* cells along an edge of the cube */, DEGREE = 5, BATCH = 64 };

static void stop(const char *message) {
    fprintf(stderr, "%s\n", message);
    MPI_Abort(MPI_COMM_WORLD, 1);
    exit(1);
}

static void *allocate(int64_t count, size_t size) {
    void *memory = calloc((size_t)count + 1, size);
    if (!memory) stop("out of memory");
    return memory;
}

/* Moves the grid's interior vertices, and leaves the cube's surface in place. */
static void place_vertex(const int64_t index[3], double *vertex) {
    double bump = 4;
    for (int axis = 0; axis < 3; axis++) {
        vertex[axis] = (double)index[axis] / SIDE;
        bump *= vertex[axis] * (1 - vertex[axis]);
    }
    for (int axis = 0; axis < 3; axis++) vertex[axis] += bump * (axis + 1) / 3;
}

/* The cells of `layers` layers from `first_layer` on, with vertices and faces numbered within the slab. */
static tfq_mesh make_slab(int64_t first_layer, int64_t layers) {
    const int64_t cells[3] = {SIDE, SIDE, layers}, step[3] = {1, SIDE + 1, (SIDE + 1) * (SIDE + 1)};
    const int64_t vertex_count = step[2] * (layers + 1), cell_count = SIDE * SIDE * layers;
    double *vertices = allocate(3 * vertex_count, sizeof(double));
    int64_t *face_offsets = allocate(3 * vertex_count + 1, sizeof(int64_t));
    int64_t *face_vertices = allocate(12 * vertex_count, sizeof(int64_t));
    int64_t *face_at = allocate(3 * vertex_count, sizeof(int64_t)); /* by lowest vertex and normal axis */
    int64_t *cell_offsets = allocate(cell_count + 1, sizeof(int64_t));
    int64_t *cell_faces = allocate(6 * cell_count, sizeof(int64_t));

    int64_t face_count = 0;
    for (int64_t v = 0; v < vertex_count; v++) {
        const int64_t at[3] = {v % step[1], v % step[2] / step[1], v / step[2]};
        place_vertex((int64_t[3]){at[0], at[1], at[2] + first_layer}, &vertices[3 * v]);
        for (int axis = 0; axis < 3; axis++) {
            const int a = (axis + 1) % 3, b = (axis + 2) % 3;
            if (at[a] == cells[a] || at[b] == cells[b]) continue;
            const int64_t corners[4] = {v, v + step[a], v + step[a] + step[b], v + step[b]};
            for (int corner = 0; corner < 4; corner++) face_vertices[4 * face_count + corner] = corners[corner];
            face_at[3 * v + axis] = face_count++;
            face_offsets[face_count] = 4 * face_count;
        }
    }
    for (int64_t cell = 0; cell < cell_count; cell++) {
        const int64_t v = cell % SIDE + cell / SIDE % SIDE * step[1] + cell / (SIDE * SIDE) * step[2];
        for (int axis = 0; axis < 3; axis++) {
            cell_faces[6 * cell + 2 * axis] = face_at[3 * v + axis];
            cell_faces[6 * cell + 2 * axis + 1] = face_at[3 * (v + step[axis]) + axis];
        }
        cell_offsets[cell + 1] = 6 * (cell + 1);
    }
    free(face_at);
    return (tfq_mesh){.size = sizeof(tfq_mesh), .vertices = vertices, .vertex_count = vertex_count,
                      .face_offsets = face_offsets, .face_vertices = face_vertices, .face_count = face_count,
                      .cell_offsets = cell_offsets, .cell_faces = cell_faces, .cell_count = cell_count};
}

static void free_slab(const tfq_mesh *mesh) {
    free((void *)mesh->vertices);
    free((void *)mesh->face_offsets);
    free((void *)mesh->face_vertices);
    free((void *)mesh->cell_offsets);
    free((void *)mesh->cell_faces);
}

static double integrate(const tfq_mesh *mesh) {
    const int64_t capacity = tfq_mesh_rules_capacity(BATCH, TFQ_KIND_DEFAULT, DEGREE, NULL);
    double *nodes = allocate(3 * capacity, sizeof(double)), *weights = allocate(capacity, sizeof(double));
    int64_t offsets[BATCH + 1];
    tfq_report report;
    tfq_report_init(&report, sizeof report);

    double integral = 0;
    for (int64_t first = 0; first < mesh->cell_count; first += BATCH) {
        const int64_t left = mesh->cell_count - first;
        const tfq_subset batch = {sizeof batch, NULL, first, left < BATCH ? left : BATCH};
        if (tfq_mesh_rules(mesh, &batch, TFQ_KIND_DEFAULT, DEGREE, NULL, NULL, nodes, weights, capacity, offsets,
                           NULL, &report) != TFQ_OK) {
            stop(report.message);
        }
        for (int64_t cell = 0; cell < batch.count; cell++) {
            double on_cell = 0;
            for (int64_t i = offsets[cell]; i < offsets[cell + 1]; i++) {
                on_cell += weights[i] * exp(nodes[3 * i] + nodes[3 * i + 1] + nodes[3 * i + 2]);
            }
            integral += on_cell;
        }
    }
    free(nodes);
    free(weights);
    return integral;
}

int main(int argc, char **argv) {
    int rank, ranks;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    const int64_t first_layer = (int64_t)SIDE * rank / ranks, end_layer = (int64_t)SIDE * (rank + 1) / ranks;
    const tfq_mesh slab = make_slab(first_layer, end_layer - first_layer);
    double own = integrate(&slab), integral = 0;
    free_slab(&slab);
    MPI_Reduce(&own, &integral, 1, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);

    if (rank == 0) {
        printf("ranks %d  cells %d  integral %.16e  exact %.16e\n", ranks, SIDE * SIDE * SIDE, integral,
               pow(expm1(1), 3));
    }
    MPI_Finalize();
    return 0;
}
