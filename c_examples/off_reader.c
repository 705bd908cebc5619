#include "off_reader.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\f\v"

typedef struct {
    const char *path;
    char *text;   /* the whole file, cut into lines and words as it is read */
    size_t size;
    char *rest;   /* the lines not yet read */
    char *words;  /* the rest of the current line */
    int64_t line; /* its number, or 0 where a failure has no line */
} reader;

static bool fail(const reader *in, const char *format, ...) {
    va_list arguments;
    if (in->line > 0) {
        fprintf(stderr, "%s:%" PRId64 ": ", in->path, in->line);
    } else {
        fprintf(stderr, "%s: ", in->path);
    }
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    return false;
}

/* Reads in growing blocks, since a pipe cannot tell its size. */
static bool load(reader *in, FILE *file) {
    for (size_t block = 1 << 16;; block = in->size) {
        char *larger = realloc(in->text, in->size + block + 1);
        if (!larger) return fail(in, "out of memory");
        in->text = larger;
        size_t count = fread(in->text + in->size, 1, block, file);
        if (ferror(file)) return fail(in, "%s", strerror(errno));
        if (memchr(in->text + in->size, '\0', count)) {
            return fail(in, "this is a binary or UTF-16 file; save it as an OFF file in ASCII or UTF-8");
        }
        in->size += count;
        if (count < block) break;
    }
    in->text[in->size] = '\0';
    in->rest = in->text + (strncmp(in->text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    return true;
}

static bool has_word(reader *in) {
    in->words += strspn(in->words, BLANKS);
    return *in->words != '\0';
}

/* The next word of the line, or "" at its end. */
static char *next_word(reader *in) {
    has_word(in);
    char *word = in->words;
    in->words += strcspn(word, BLANKS);
    if (*in->words) *in->words++ = '\0';
    return word;
}

/* Moves to the next line that holds more than a comment. Lines end in LF, CR LF or CR. */
static bool next_line(reader *in) {
    while (*in->rest) {
        in->words = in->rest;
        in->rest += strcspn(in->rest, "\r\n");
        if (*in->rest) in->rest += strncmp(in->rest, "\r\n", 2) == 0 ? 2 : 1;
        in->words[strcspn(in->words, "#\r\n")] = '\0';
        in->line++;
        if (has_word(in)) return true;
    }
    return false;
}

static bool unexpected(const reader *in, const char *what, const char *word) {
    if (!*word) return fail(in, "expected %s, but the line ends", what);
    return fail(in, "expected %s, but found '%.40s'%s", what, word,
                strpbrk(word, ",;") ? "; separate numbers by spaces, and write decimals with a point" : "");
}

static bool read_natural(reader *in, const char *what, int64_t *value) {
    char *word = next_word(in), *end;
    errno = 0;
    *value = strtoll(word, &end, 10);
    return (*word && !*end && !errno && *value >= 0) || unexpected(in, what, word);
}

static bool read_real(reader *in, const char *what, double *value) {
    char *word = next_word(in), *end;
    *value = strtod(word, &end);
    if (end > word && (*end == 'D' || *end == 'd')) { /* Fortran's exponent */
        char *letter = end, written = *end;
        *letter = 'e';
        *value = strtod(word, &end);
        *letter = written;
    }
    return (*word && !*end && isfinite(*value)) || unexpected(in, what, word);
}

/* Normals, colours and texture coordinates may end a line. */
static bool skip_attributes(reader *in, int most) {
    for (int count = 0; has_word(in); count++) {
        double ignored;
        if (count == most) return fail(in, "too many numbers; put each vertex and each face on its own line");
        if (!read_real(in, "a number or the end of the line", &ignored)) return false;
    }
    return true;
}

/* The keyword [ST][C][N]OFF is optional, and the counts may follow it on its line. */
static bool read_header(reader *in, solid *body, int64_t *edge_count) {
    if (!next_line(in)) return fail(in, "the file is empty");
    char *keyword = in->words + strspn(in->words, "STCN");
    if (strncmp(keyword, "OFF", 3) == 0 || strncmp(keyword, "off", 3) == 0) {
        in->words = keyword + 3;
        if (!has_word(in) && !next_line(in)) return fail(in, "the file ends before the counts");
    } else if (!strchr("0123456789", *in->words)) {
        return unexpected(in, "the keyword OFF", next_word(in));
    }
    if (!read_natural(in, "the number of vertices", &body->vertex_count) ||
        !read_natural(in, "the number of faces", &body->face_count) ||
        (has_word(in) && !read_natural(in, "the number of edges", edge_count))) {
        return false;
    }
    if (has_word(in)) return unexpected(in, "the end of the line after the counts", next_word(in));
    if ((uint64_t)body->vertex_count + (uint64_t)body->face_count > in->size) {
        return fail(in, "the file is too short for %" PRId64 " vertices and %" PRId64 " faces",
                    body->vertex_count, body->face_count);
    }
    return true;
}

static bool ends_early(const reader *in, int64_t found, int64_t count, const char *things) {
    return fail(in, "the file ends after %" PRId64 " of its %" PRId64 " %s", found, count, things);
}

static bool read_vertices(reader *in, solid *body) {
    for (int64_t vertex = 0; vertex < body->vertex_count; vertex++) {
        if (!next_line(in)) return ends_early(in, vertex, body->vertex_count, "vertices");
        for (int axis = 0; axis < 3; axis++) {
            if (!read_real(in, "a finite coordinate", &body->vertices[3 * vertex + axis])) return false;
        }
        if (!skip_attributes(in, 9)) return false;
    }
    return true;
}

static bool read_faces(reader *in, solid *body) {
    int64_t used = 0;
    for (int64_t face = 0; face < body->face_count; face++) {
        int64_t corners, vertex;
        if (!next_line(in)) return ends_early(in, face, body->face_count, "faces");
        if (!read_natural(in, "the number of a face's vertices", &corners)) return false;
        for (int64_t corner = 0; corner < corners; corner++) {
            if (!read_natural(in, "a vertex index", &vertex)) return false;
            if (vertex >= body->vertex_count) {
                return fail(in, "there is no vertex %" PRId64 "; the file has %" PRId64 ", numbered from 0",
                            vertex, body->vertex_count);
            }
            body->face_vertices[used++] = vertex;
        }
        body->face_offsets[face + 1] = used;
        if (!skip_attributes(in, 4)) return false;
    }
    return true;
}

/* Some writers list the edges last. Anything else there means that a count is wrong. */
static bool read_end(reader *in, const solid *body, int64_t edge_count) {
    while (next_line(in)) {
        next_word(in);
        if (edge_count-- == 0 || !*next_word(in) || has_word(in)) {
            return fail(in, "the file goes on after its %" PRId64 " vertices and %" PRId64 " faces",
                        body->vertex_count, body->face_count);
        }
    }
    return true;
}

static bool parse(reader *in, solid *body) {
    int64_t edge_count = 0;
    if (!read_header(in, body, &edge_count)) return false;
    body->vertices = calloc((size_t)body->vertex_count + 1, 3 * sizeof(double));
    body->face_offsets = calloc((size_t)body->face_count + 1, sizeof(int64_t));
    body->face_vertices = calloc(in->size / 2 + 1, sizeof(int64_t)); /* an index takes two bytes at least */
    if (!body->vertices || !body->face_offsets || !body->face_vertices) return fail(in, "out of memory");
    return read_vertices(in, body) && read_faces(in, body) && read_end(in, body, edge_count);
}

bool read_off(const char *path, solid *result) {
    reader in = {.path = path};
    *result = (solid){0};
    FILE *file = fopen(path, "rb");
    if (!file) return fail(&in, "%s", strerror(errno));
    bool done = load(&in, file) && parse(&in, result);
    fclose(file);
    free(in.text);
    if (!done) free_solid(result);
    return done;
}

void free_solid(solid *body) {
    free(body->vertices);
    free(body->face_offsets);
    free(body->face_vertices);
    *body = (solid){0};
}
