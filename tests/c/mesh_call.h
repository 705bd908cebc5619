/* A mesh for the C tests, and the arguments of every function that takes one. */
#ifndef MESH_CALL_H
#define MESH_CALL_H

#include "support.h"

enum { CELL_RULES, FACE_RULES, FACE_SIGNS, MESH_FUNCTION_COUNT };

typedef struct {
    /* The mesh points to these. */
    double *vertices;
    int64_t *face_offsets, *face_vertices, *cell_offsets, *cell_faces;
    tfq_mesh mesh;
    const tfq_subset *subset;
    int32_t kind, degree;
    const int32_t *degrees;
    tfq_options options;
    double *nodes, *weights, *normals;
    int64_t capacity, *node_offsets;
    int32_t *signs, *statuses;
    /* What the outputs were allocated for: nodes or signs, and cells or faces. */
    int64_t room, count;
    tfq_report report;
} mesh_call;

/* A stack of hexahedra that fills [0,1]x[0,1]x[0,cell_count], with warped faces between them. Face 5c is the
 * floor of cell c, whose normal points up, and faces 5c+1 to 5c+4 are its walls, whose normals point out. */
static inline mesh_call stack_call(tfq_options options, int64_t cell_count) {
    const int64_t vertex_count = 4 * (cell_count + 1), face_count = 5 * cell_count + 1,
                  base = options.index_base;
    mesh_call call = {
        .vertices = blank(3 * vertex_count, sizeof(double)),
        .face_offsets = blank(face_count + 1, sizeof(int64_t)),
        .face_vertices = blank(4 * face_count, sizeof(int64_t)),
        .cell_offsets = blank(cell_count + 1, sizeof(int64_t)),
        .cell_faces = blank(6 * cell_count, sizeof(int64_t)),
        .degree = 2,
        .options = options,
        .report = new_report(),
    };
    uint64_t state = 1;
    for (int64_t vertex = 0; vertex < vertex_count; vertex++) {
        const int64_t level = vertex / 4, corner = vertex % 4;
        const double lift = level % cell_count ? (double)random_below(&state, 1000) / 3000 : 0;
        const double point[] = {corner == 1 || corner == 2, corner >= 2, (double)level + lift};
        for (int axis = 0; axis < 3; axis++)
            call.vertices[place(&options, vertex_count, 3, vertex, axis)] = point[axis];
    }
    for (int64_t face = 0; face < face_count; face++) {
        const int64_t from = (face + 4) % 5, to = (from + 1) % 4, wall[] = {from, to, to + 4, from + 4};
        for (int corner = 0; corner < 4; corner++)
            call.face_vertices[4 * face + corner] = base + face / 5 * 4 + (face % 5 ? wall[corner] : corner);
    }
    for (int64_t face = 0; face <= face_count; face++) call.face_offsets[face] = base + 4 * face;
    for (int64_t cell = 0; cell <= cell_count; cell++) call.cell_offsets[cell] = base + 6 * cell;
    for (int64_t entry = 0; entry < 6 * cell_count; entry++)
        call.cell_faces[entry] = (entry % 6 ? 1 : -1) * (base + entry / 6 * 5 + entry % 6);
    call.mesh = (tfq_mesh){sizeof(tfq_mesh),  call.vertices,      vertex_count,
                           call.face_offsets, call.face_vertices, face_count,
                           call.cell_offsets, call.cell_faces,    .cell_count = cell_count, .dimension = 3};
    return call;
}

static inline void release_mesh_outputs(mesh_call *call) {
    void *arrays[] = {call->nodes,        call->weights, call->normals,
                      call->node_offsets, call->signs,   call->statuses};
    for (int i = 0; i < LENGTH(arrays); i++) free(arrays[i]);
}

static inline void release_mesh(mesh_call *call) {
    void *arrays[] = {call->vertices, call->face_offsets, call->face_vertices, call->cell_offsets,
                      call->cell_faces};
    for (int i = 0; i < LENGTH(arrays); i++) free(arrays[i]);
    release_mesh_outputs(call);
}

/* Gives the call blank outputs of just the capacity that the library asks for. */
static inline void allocate_outputs(int function, mesh_call *c) {
    release_mesh_outputs(c);
    c->count = c->subset                ? c->subset->count
               : function == FACE_RULES ? c->mesh.face_count
                                        : c->mesh.cell_count;
    if (function == CELL_RULES) c->room = tfq_mesh_rules_capacity(c->count, c->kind, c->degree, c->degrees);
    if (function == FACE_RULES)
        c->room = tfq_face_rules_capacity(&c->mesh, c->subset, c->degree, c->degrees, &c->options);
    if (function == FACE_SIGNS) c->room = 6 * c->count;
    CHECK(c->room >= 0);
    c->capacity = c->room;
    c->nodes = blank(3 * c->room, sizeof(double));
    c->weights = blank(c->room, sizeof(double));
    c->normals = blank(3 * c->room, sizeof(double));
    c->signs = blank(c->room, sizeof(int32_t));
    c->node_offsets = blank(c->count + 1, sizeof(int64_t));
    c->statuses = blank(c->count, sizeof(int32_t));
}

static inline int mesh_outputs_are_blank(const mesh_call *c) {
    return is_blank(c->nodes, 3 * c->room, sizeof(double)) && is_blank(c->weights, c->room, sizeof(double)) &&
           is_blank(c->normals, 3 * c->room, sizeof(double)) &&
           is_blank(c->signs, c->room, sizeof(int32_t)) &&
           is_blank(c->node_offsets, c->count + 1, sizeof(int64_t)) &&
           is_blank(c->statuses, c->count, sizeof(int32_t));
}

static inline int32_t dispatch_mesh(int function, mesh_call *c) {
    switch (function) {
    case CELL_RULES:
        return tfq_mesh_rules(&c->mesh, c->subset, c->kind, c->degree, c->degrees, &c->options, c->nodes,
                              c->weights, c->capacity, c->node_offsets, c->statuses, &c->report);
    case FACE_RULES:
        return tfq_face_rules(&c->mesh, c->subset, c->degree, c->degrees, &c->options, c->nodes, c->weights,
                              c->normals, c->capacity, c->node_offsets, c->statuses, &c->report);
    default:
        return tfq_face_signs(&c->mesh, c->subset, &c->options, c->signs, c->capacity, c->statuses,
                              &c->report);
    }
}

static inline int32_t invoke_mesh(int function, mesh_call *call) {
    allocate_outputs(function, call);
    int32_t status = dispatch_mesh(function, call);
    CHECK(call->report.status == status);
    return status;
}

static inline int64_t first_node(const mesh_call *call, int64_t position) {
    return call->node_offsets[position] - call->options.index_base;
}

static inline int64_t nodes_of(const mesh_call *call, int64_t position) {
    return call->node_offsets[position + 1] - call->node_offsets[position];
}

/* Whether two calls gave the cells or faces at these positions the same rule, whatever their layouts. */
static inline int same_rule(const mesh_call *a, int64_t in_a, const mesh_call *b, int64_t in_b) {
    const int64_t count = nodes_of(a, in_a), from_a = first_node(a, in_a), from_b = first_node(b, in_b);
    int same = count == nodes_of(b, in_b) && same_doubles(a->weights + from_a, b->weights + from_b, count);
    for (int64_t node = 0; node < count && same; node++)
        for (int axis = 0; axis < 3; axis++)
            same &= a->nodes[place(&a->options, a->capacity, 3, from_a + node, axis)] ==
                    b->nodes[place(&b->options, b->capacity, 3, from_b + node, axis)];
    return same;
}

#endif
