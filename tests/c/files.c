/* Files, in both index bases and both layouts. They are written beside the program. */
#include "support.h"

static const char *program;

static const char *path_of(const char *ending) {
    static char path[4096];
    snprintf(path, sizeof path, "%s %s", program, ending);
    return path;
}

static void put(const char *path, const char *text) {
    FILE *file = fopen(path, "wb");
    CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static int has(const char *path, const char *words) {
    char text[4096] = "";
    FILE *file = fopen(path, "rb");
    CHECK(file && fread(text, 1, sizeof text - 1, file) > 0 && fclose(file) == 0);
    return strstr(text, words) != NULL;
}

static void read_a_solid(const tfq_options *options) {
    const char *path = path_of("solid.obj");
    tfq_report report = new_report();
    tfq_solid *solid = NULL;
    put(path, "v 0 0 0\nv 2 0 0\nv 0 3 0\nv 0 0 5\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n");
    CHECK_STATUS(tfq_read_solid(path, options, &solid, &report), TFQ_OK);
    tfq_polyhedron view = {.size = sizeof view};
    tfq_properties properties = {.size = sizeof properties};
    CHECK_STATUS(tfq_solid_view(solid, &view), TFQ_OK);
    CHECK_STATUS(tfq_validate(view.vertices, view.vertex_count, view.face_offsets, view.face_vertices, view.face_count,
                              options, &properties, NULL), TFQ_OK);
    CHECK_CLOSE(properties.volume, 5);
    CHECK(view.vertices[place(options, 4, 3, 1, 0)] == 2);

    tfq_solid *kept = solid;
    put(path, "v 0 0 0\nv 2,5 0 0\n");
    CHECK_STATUS(tfq_read_solid(path, options, &kept, &report), TFQ_BAD_FILE);
    CHECK(strstr(report.message, "OBJ), line 2") && remove(path) == 0);
    CHECK_STATUS(tfq_read_solid(path, options, &kept, &report), TFQ_CANNOT_ACCESS_FILE);
    CHECK_STATUS(tfq_read_solid(NULL, options, &kept, &report), TFQ_NULL_POINTER);
    CHECK_STATUS(tfq_read_solid(path, options, NULL, &report), TFQ_NULL_POINTER);
    CHECK(kept == solid);
    tfq_solid_free(solid);
}

/* The file's first cell is a triangle. The copy has a name in UTF-8, which only the library opens. */
static void read_and_write_a_mesh(const tfq_options *options) {
    put(path_of("mesh.vtk"), "# vtk DataFile Version 2.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 float\n"
                             "0 0 0 2 0 0 0 3 0 0 0 5\nCELLS 2 9\n3 0 1 2\n4 0 1 2 3\nCELL_TYPES 2\n5 10\n");
    tfq_owned_mesh *first = NULL, *second = NULL;
    tfq_mesh mesh = {.size = sizeof mesh}, copy = mesh;
    tfq_mesh_numbers numbers = {.size = sizeof numbers};
    CHECK_STATUS(tfq_read_mesh(path_of("mesh.vtk"), options, &first, NULL), TFQ_OK);
    CHECK_STATUS(tfq_owned_mesh_view(first, &mesh, &numbers), TFQ_OK);
    CHECK(mesh.cell_count == 1 && mesh.face_count == 4 && numbers.cell_numbers[0] == 1 + options->index_base);

    const char *path = path_of("pi\xC3\xA8\xE2\x82\xAC.vtu");
    const tfq_field on_cells = {sizeof on_cells, "p", (double[]){7}, 1, 1};
    const tfq_field on_vertices = {sizeof on_vertices, "x", mesh.vertices, 12, 3};
    CHECK_STATUS(tfq_write_mesh(path, &mesh, &on_cells, 1, &on_vertices, 1, options, NULL), TFQ_OK);
    CHECK_STATUS(tfq_write_mesh(path, &mesh, &on_vertices, 1, NULL, 0, options, NULL), TFQ_BAD_ARGUMENT);
    CHECK_STATUS(tfq_write_mesh(path, &mesh, NULL, 1, NULL, 0, options, NULL), TFQ_NULL_POINTER);
    CHECK_STATUS(tfq_read_mesh(path, options, &second, NULL), TFQ_OK);
    CHECK_STATUS(tfq_owned_mesh_view(second, &copy, NULL), TFQ_OK);
    CHECK(copy.cell_count == 1 && copy.face_count == 4 && same_doubles(copy.vertices, mesh.vertices, 12));
    tfq_owned_mesh_free(first);
    tfq_owned_mesh_free(second);
}

static void read_labels(const tfq_options *options) {
    const char *path = path_of("mesh.msh");
    put(path, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n"
              "2\n2 5 \"base\"\n3 9 \"mild steel\"\n$EndPhysicalNames\n"
              "$Nodes\n4\n1 0 0 0\n2 2 0 0\n3 0 3 0\n4 0 0 5\n$EndNodes\n"
              "$Elements\n2\n1 2 1 5 1 2 3\n2 4 1 9 1 2 3 4\n$EndElements\n");
    const tfq_array argument = TFQ_ARRAY("path", TFQ_TYPE_TEXT, path, (int64_t)strlen(path), 1);
    tfq_result *mesh = NULL;
    CHECK_STATUS(tfq_call("read_mesh", &argument, 1, options, &mesh, NULL), TFQ_OK);
    const int64_t *cells = tfq_result_data(mesh, "cell_labels", NULL);
    const int64_t *faces = tfq_result_data(mesh, "face_labels", NULL);
    CHECK(cells[0] == 9 && faces[0] + faces[1] + faces[2] == 0 && faces[3] == 5);
    CHECK(strcmp(tfq_result_data(mesh, "cell_label_names", NULL), "mild steel\n") == 0);
    tfq_result_free(mesh);
}

static void write_a_rule(const tfq_options *options) {
    const char *path = path_of("rule.vtu");
    double *nodes = laid_out(options, (double[]){1, 2, 3, 4}, 2, 2), weights[] = {0.5, 0.25};
    /* As from a later version, whose struct is longer. */
    struct {
        tfq_field field;
        int64_t more;
    } fields[] = {{{sizeof *fields, "w", weights, 2, 1}, 0}, {{sizeof *fields, "xy", nodes, 4, 2}, 0}};
    CHECK_STATUS(tfq_write_rule(path, 2, nodes, weights, 2, &fields->field, 2, options, NULL), TFQ_OK);
    CHECK_STATUS(tfq_write_rule(path, 4, nodes, weights, 1, NULL, 0, options, NULL), TFQ_BAD_ARGUMENT);
    /* The size 32 and the doubles 1, 2, 3 and 4, in base64. */
    CHECK(has(path, "\"xy\" NumberOfComponents=\"2\" format=\"binary\">\n"
                    "IAAAAAAAAAAAAAAAAADwPwAAAAAAAABAAAAAAAAACEAAAAAAAAAQQA=="));
    free(nodes);
}

int main(int argc, char **argv) {
    CHECK(argc > 0);
    program = argv[0];
    for (int32_t base = 0; base < 2; base++) {
        const tfq_options options = options_with(base, base ? TFQ_COLUMN_MAJOR : TFQ_ROW_MAJOR);
        read_a_solid(&options);
        read_and_write_a_mesh(&options);
        read_labels(&options);
        write_a_rule(&options);
    }
    return 0;
}
