/* The options of the header, under their names in Matlab. Written by tools/bindings.py. Do not edit. */
#include "gateway.h"

const char *const SPACE_NAMES[] = {"total", "tensor", NULL};
const char *const CANDIDATES_NAMES[] = {"chords", "halton", "grid", "random", NULL};
const char *const EXTRACTION_NAMES[] = {"deviation_maximization", "lawson_hanson", "pivoted_qr", NULL};
const char *const INSTRUCTION_SET_NAMES[] = {"best", "portable", "avx2", "avx512", "neon", NULL};
const char *const KIND_NAMES[] = {"default", "compact", "box", NULL};
const char *const EDGE_KIND_NAMES[] = {"gauss", "lobatto", NULL};
const char *const CELL_STATE_NAMES[] = {"outside", "inside", "cut", NULL};
const char *const TYPE_NAMES[] = {"float64", "float32", "int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64", "bool", "text", "grid", NULL};

const Option OPTIONS[] = {
    {"Candidates", OPTION_CHOICE, offsetof(tfq_options, candidates), CANDIDATES_NAMES},
    {"Extraction", OPTION_CHOICE, offsetof(tfq_options, extraction), EXTRACTION_NAMES},
    {"MaxRounds", OPTION_INT32, offsetof(tfq_options, max_rounds), NULL},
    {"Effort", OPTION_INT32, offsetof(tfq_options, effort), NULL},
    {"Threads", OPTION_INT32, offsetof(tfq_options, threads), NULL},
    {"InstructionSet", OPTION_CHOICE, offsetof(tfq_options, instruction_set), INSTRUCTION_SET_NAMES},
    {"InitialPoints", OPTION_INT64, offsetof(tfq_options, initial_points), NULL},
    {"Seed", OPTION_INT64, offsetof(tfq_options, seed), NULL},
    {"Growth", OPTION_REAL, offsetof(tfq_options, growth), NULL},
    {"Tolerance", OPTION_REAL, offsetof(tfq_options, tolerance), NULL},
    {"Flatness", OPTION_REAL, offsetof(tfq_options, flatness), NULL},
    {"Mend", OPTION_REAL, offsetof(tfq_options, mend), NULL},
    {"Space", OPTION_CHOICE, offsetof(tfq_options, space), SPACE_NAMES},
    {"Uncertainty", OPTION_REAL, offsetof(tfq_options, uncertainty), NULL},
    {"Progress", OPTION_PROGRESS, 0, NULL},
    {NULL},
};
