/* A small solver with a planted bug, for `dcmcf test` to find. It needs no JSON library.
 *
 *     cc -O2 -o toy-solver toy_solver.c               (add -DFIXED to mend the bug)
 *     dcmcf test -- ./toy-solver {instance} {flow}
 *
 * It spreads each commodity evenly over the paths that can carry flow, and finds by bisection the largest
 * throughput at which none of them is late.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ARCS = 4096, MAX_PATHS = 4096, MAX_HOPS = 16, NAME = 64, LINE = 65536, BISECTIONS = 200 };

typedef struct { char id[NAME]; double capacity, latency, load; } Arc;
typedef struct { char commodity[NAME]; double size, max_delay, share; int hops; Arc *arcs[MAX_HOPS]; } Path;

static Arc arcs[MAX_ARCS];
static Path paths[MAX_PATHS];
static int arc_count, path_count;

static void require(int holds, const char *complaint) {
    if (!holds) {
        fprintf(stderr, "toy-solver: %s\n", complaint);
        exit(1);
    }
}

/* An arc's `load` is what it carries at throughput 1. */
static int on_time(const Path *path, double gamma) {
    double delay = 0;
    for (int hop = 0; hop < path->hops; hop++) {
        const Arc *arc = path->arcs[hop];
        if (gamma * arc->load >= arc->capacity) return 0;
        delay += arc->latency + 1 / (arc->capacity - gamma * arc->load);
    }
    return delay < path->max_delay * (1 - 1e-9);
}

static Arc *arc_named(const char *id) {
    int a = 0;
    while (a < arc_count && strcmp(arcs[a].id, id) != 0) a++;
    require(a < arc_count, "unknown arc");
    return &arcs[a];
}

/* Keep the usable paths of a list such as ["a", "b"], ["c"]]}. */
static void read_paths(const char *text, Path path) {
    int first = path_count, length;
    char id[NAME];
    for (; *text; text++) {
        if (sscanf(text, "\"%63[^\"]%n", id, &length) == 1) {
            require(path.hops < MAX_HOPS, "a path is too long");
            path.arcs[path.hops++] = arc_named(id);
            text += length;
        } else if (*text == ']' && path.hops > 0) {
            require(path_count < MAX_PATHS, "too many paths");
            if (on_time(&path, 0)) paths[path_count++] = path;
            path.hops = 0;
        }
    }
    for (int p = first; p < path_count; p++) paths[p].share = 1.0 / (path_count - first);
}

static void read_instance(FILE *file) {
    static char line[LINE];
    while (fgets(line, LINE, file)) {
        Arc arc = {0};
        Path path = {0};
        int length = 0;
        if (sscanf(line, "{\"id\": \"%63[^\"]\", \"from\": %*s \"to\": %*s \"capacity\": \"%lf\", \"latency\": \"%lf",
                   arc.id, &arc.capacity, &arc.latency) == 3) {
            require(arc_count < MAX_ARCS, "too many arcs");
            arcs[arc_count++] = arc;
        } else if (sscanf(line, "{\"id\": \"%63[^\"]\", \"from\": %*s \"to\": %*s \"size\": \"%lf\", "
                                "\"max_delay\": \"%lf\", \"paths\": [%n",
                          path.commodity, &path.size, &path.max_delay, &length) == 3) {
            read_paths(line + length, path);
        }
    }
}

static double largest_throughput(void) {
    double low = 0, high = 0;
    for (Path *path = paths; path < paths + path_count; path++) {
        for (int hop = 0; hop < path->hops; hop++) {
#ifdef FIXED
            path->arcs[hop]->load += path->size * path->share;
#else
            path->arcs[hop]->load = path->size * path->share; /* The bug: it forgets the paths before. */
#endif
            high = path->arcs[hop]->capacity / path->arcs[hop]->load;
        }
    }
    for (int round = 0; round < BISECTIONS; round++) {
        double middle = (low + high) / 2;
        int p = 0;
        while (p < path_count && on_time(&paths[p], middle)) p++;
        if (p == path_count) low = middle;
        else high = middle;
    }
    return low;
}

static void write_flow(FILE *file, double gamma) {
    fprintf(file, "{\"gamma\": %.17g, \"flow\": [", gamma);
    for (Path *path = paths; path < paths + path_count; path++) {
        fprintf(file, "%s\n{\"commodity\": \"%s\", \"path\": [", path == paths ? "" : ",", path->commodity);
        for (int hop = 0; hop < path->hops; hop++) fprintf(file, "%s\"%s\"", hop ? ", " : "", path->arcs[hop]->id);
        fprintf(file, "], \"x\": %.17g}", gamma * path->share);
    }
    fprintf(file, "]}\n");
}

int main(int argc, char **argv) {
    require(argc == 3, "usage: toy-solver INSTANCE FLOW");
    FILE *input = fopen(argv[1], "r");
    require(input != NULL, "cannot read the instance");
    read_instance(input);
    FILE *output = fopen(argv[2], "w");
    require(output != NULL, "cannot write the flow");
    write_flow(output, largest_throughput());
    return fclose(output) != 0;
}
