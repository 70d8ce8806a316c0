/* Problem files, tables, results and pictures, in a folder of the test's own. */
#include "fixtures.h"

static const char TABLE[] = "name;length (cm);width (cm);height (cm);count;weight (kg);fragile\n"
                            "pump;40;25;30;4;18,5;no\n"
                            "glass;40;50;10;1;3;yes\n";
static boxpack_problem *problem;
static boxpack_options *options;
static boxpack_result *result;

static void put(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static int holds(const char *path, const char *words) {
    static char text[1 << 17];
    FILE *file = fopen(path, "r");
    CHECK(file);
    text[fread(text, 1, sizeof text - 1, file)] = 0;
    return fclose(file) == 0 && strstr(text, words);
}

static void free_all(void) {
    boxpack_result_free(result);
    boxpack_options_free(options);
    boxpack_problem_free(problem);
}

/* Four cartons go on two pallets, those into a truck, and then a changed order goes round the first carton. */
static void orders(void) {
    const char *keys = "{\"objective\": \"containers\", \"support\": 1,"
                       " \"containers\": [{\"size\": [4, 2], \"deck\": 1}]}";
    const int loaded[] = {1, 0, -1};
    boxpack_problem *truck, *changed;
    char *text;
    OK(boxpack_problem_parse("length,width,count\n2,2,4\n", NULL, &problem));
    OK(boxpack_problem_apply(problem, keys));
    options = options_for(AUTO, 2, 1);
    OK(boxpack_solve_local(problem, options, &result));
    OK(boxpack_result_write(result, problem, "pallets.json"));
    OK(boxpack_problem_read("pallets.json", NULL, &truck));
    OK(boxpack_problem_write(truck, "truck.json"));
    CHECK(boxpack_problem_count(truck) == 2 && holds("truck.json", "\"size\":[4,3]"));

    OK(boxpack_problem_parse("length,width,count\n1,1,1\n2,2,3\n", NULL, &changed));
    OK(boxpack_problem_apply(changed, keys));
    FAILS(boxpack_problem_keep(changed, "pallets.json", 0, NULL), ARGUMENT, "too few boxes");
    FAILS(boxpack_problem_keep(changed, "pallets.json", 3, loaded), ARGUMENT, "0 or more");
    FAILS(boxpack_problem_keep(changed, "pallets.json", -1, loaded), ARGUMENT, "0 or more");
    FAILS(boxpack_problem_keep(changed, "absent.json", 1, loaded), FILE, "absent.json");
    OK(boxpack_problem_keep(changed, "pallets.json", 2, loaded));
    OK(boxpack_problem_json(changed, &text));
    CHECK(strstr(text, "\"at\":[0,0]") && !strstr(text, "\"at\":[2,0]") && strstr(text, "begun as 1"));
    boxpack_text_free(text);
    boxpack_problem_free(changed);
    boxpack_problem_free(truck);
    free_all();
}

static void round_trip(void) {
    boxpack_problem *again;
    boxpack_result *stored;
    char *text;
    put("order.csv", TABLE);
    OK(boxpack_problem_read("order.csv", NULL, &problem));
    CHECK(boxpack_problem_count(problem) == 5 && boxpack_problem_dim(problem) == 3);
    CHECK(strstr(boxpack_problem_notes(problem), "warning: what is fragile"));
    OK(boxpack_problem_apply(problem, "{\"support\": 0.75}"));
    CHECK(*boxpack_problem_notes(problem) == 0);

    options = options_for(AUTO, 2, 1);
    OK(boxpack_solve_local(problem, options, &result));
    OK(boxpack_problem_write(problem, "order.json"));
    OK(boxpack_problem_read("order.json", NULL, &again));
    for (int is_csv = 0; is_csv <= 1; is_csv++) {
        const char *path = is_csv ? "best.csv" : "best.json";
        OK(boxpack_result_write(result, problem, path));
        OK(boxpack_result_read(path, again, &stored));
        CHECK(boxpack_result_status(stored) == boxpack_result_status(result));
        CHECK(boxpack_result_bound(stored) == boxpack_result_bound(result));
        CHECK(boxpack_result_volume(stored) == boxpack_result_volume(result));
        OK(boxpack_result_draw(stored, again, is_csv ? "plan.html" : "plan.svg"));
        boxpack_result_free(stored);
    }
    CHECK(holds("plan.svg", "glass (box 4)") && holds("plan.html", "\"name\":\"pump\""));
    boxpack_problem_free(again);

    OK(boxpack_problem_json(problem, &text));
    CHECK(holds("order.json", text) && strstr(text, "\"unit\":\"cm\"") && strstr(text, "\"max_load\":0"));
    boxpack_text_free(text);
    OK(boxpack_result_json(result, problem, &text));
    CHECK(holds("best.json", text) && strstr(text, "\"weight\":77"));
    boxpack_text_free(text);
    free_all();
}

static int stop_once_saved(const boxpack_result *best, void *user) {
    (void)best, (void)user;
    return access("kept.json", F_OK) == 0;
}

static void checkpoint(void) {
    boxpack_result *kept;
    problem = irregular(LASTING);
    options = options_for(PAPER, 1000000, 1);
    OK(boxpack_options_set_checkpoint(options, "kept.json"));
    OK(boxpack_options_set_progress(options, stop_once_saved, NULL));
    OK(boxpack_solve_local(problem, options, &result));
    CHECK(boxpack_result_stop_reason(result) == BOXPACK_STOP_CALLBACK);
    OK(boxpack_options_set_progress(options, NULL, NULL));
    OK(boxpack_options_set_max_starts(options, 1));

    /* Chained jobs of one seed must not repeat each other's starts. */
    const double first = boxpack_result_volume(result);
    for (int job = 0; boxpack_result_volume(result) == first; job++) {
        CHECK(job < 200);
        OK(boxpack_result_read("kept.json", problem, &kept));
        CHECK(boxpack_result_volume(kept) == first && boxpack_result_starts(kept) == boxpack_result_starts(result));
        OK(boxpack_options_resume(options, kept));
        boxpack_result_free(result);
        OK(boxpack_solve_local(problem, options, &result));
        CHECK(boxpack_result_volume(result) <= first);
        CHECK(boxpack_result_starts(result) == boxpack_result_starts(kept) + 1);
        boxpack_result_free(kept);
    }
    free_all();
}

static void bad_input(void) {
    boxpack_problem *refused, *other = irregular(3);
    boxpack_result *stored;
    char *text;
    REFUSED(boxpack_problem_read(NULL, NULL, &refused), ARGUMENT, "`path` is NULL");
    REFUSED(boxpack_problem_read("absent.csv", NULL, &refused), FILE, "absent.csv: No such file");
    REFUSED(boxpack_problem_parse(NULL, NULL, &refused), ARGUMENT, "`text` is NULL");
    REFUSED(boxpack_problem_parse("a,b\n1,\xff", NULL, &refused), ARGUMENT, "not UTF-8 at byte 6");
    REFUSED(boxpack_problem_parse(TABLE, NULL, NULL), ARGUMENT, "`out` is NULL");
    REFUSED(boxpack_problem_parse(TABLE, "{\"units\": \"cm\"}", &refused), ARGUMENT, "\"units\": it is not one of");
    REFUSED(boxpack_problem_parse("a,b,count\n1,1,100001", NULL, &refused), TOO_LARGE, "row 2");
    CHECK(refused == NULL);
    TRIED(boxpack_problem_notes(NULL)[0] == 0);

    OK(boxpack_problem_parse(TABLE, NULL, &problem));
    REFUSED(boxpack_problem_apply(NULL, "{}"), ARGUMENT, "`problem` is NULL");
    REFUSED(boxpack_problem_apply(problem, NULL), ARGUMENT, "`json` is NULL");
    REFUSED(boxpack_problem_apply(problem, "{\"suport\": 1}"), ARGUMENT, "unknown field `suport`");
    REFUSED(boxpack_problem_write(NULL, "p.json"), ARGUMENT, "`problem` is NULL");
    REFUSED(boxpack_problem_write(problem, "p.csv"), ARGUMENT, "written as .json");
    REFUSED(boxpack_problem_write(problem, "absent/p.json"), FILE, "cannot write absent/p.json");
    REFUSED(boxpack_problem_json(NULL, &text), ARGUMENT, "`problem` is NULL");
    REFUSED(boxpack_problem_json(problem, NULL), ARGUMENT, "`out` is NULL");
    CHECK(text == NULL);
    boxpack_text_free(NULL);
    puts("tried boxpack_text_free(NULL)");

    options = options_for(AUTO, 1, 1);
    REFUSED(boxpack_options_set_checkpoint(NULL, "r.json"), ARGUMENT, "`options` is NULL");
    OK(boxpack_options_set_checkpoint(options, "absent/r.json"));
    FAILS(boxpack_solve_local(problem, options, &result), FILE, "cannot write absent/r.json");
    OK(boxpack_options_set_checkpoint(options, NULL));
    OK(boxpack_solve_local(problem, options, &result));
    REFUSED(boxpack_options_resume(options, NULL), ARGUMENT, "`earlier` is NULL");
    REFUSED(boxpack_result_write(NULL, problem, "r.json"), ARGUMENT, "`result` is NULL");
    REFUSED(boxpack_result_write(result, problem, "r.stl"), ARGUMENT, ".json or .csv");
    REFUSED(boxpack_result_write(result, other, "r.json"), ARGUMENT, "5 boxes in 3D, but the problem has 3");
    REFUSED(boxpack_result_json(result, NULL, &text), ARGUMENT, "`problem` is NULL");
    REFUSED(boxpack_result_draw(result, problem, "r.png"), ARGUMENT, ".svg or .html");
    REFUSED(boxpack_result_draw(result, other, "r.svg"), ARGUMENT, "5 boxes in 3D, but the problem has 3");
    OK(boxpack_result_write(result, problem, "r.json"));
    REFUSED(boxpack_result_read("r.json", other, &stored), ARGUMENT, "r.json is no result of this problem");
    REFUSED(boxpack_result_read("absent.json", problem, &stored), FILE, "No such file");
    boxpack_problem_free(other);
    free_all();
}

/* The smallest cylinder round a cylinder is itself. */
static void cylinder(void) {
    const double size[] = {2, 2, 3};
    const char *keys = "{\"boxes\": {\"0\": {\"shape\": \"cylinder\"}}, \"container\": {\"shape\": \"cylinder\"}}";
    OK(boxpack_problem_create(3, 1, size, &problem));
    OK(boxpack_problem_apply(problem, keys));
    options = options_for(AUTO, 2, 1);
    OK(boxpack_solve_local(problem, options, &result));
    CHECK(fabs(boxpack_result_volume(result) - 3 * acos(-1)) < 1e-5);
    free_all();
}

/* Every step under a rising limit on the address space. */
static void rising_cap(void) {
    static char table[1 << 16] = "name,a,b,count\n";
    for (int row = 0; row < 2000; row++) sprintf(table + strlen(table), "box%d,%d,2,5\n", row, 1 + row % 9);
    options = options_for(AUTO, 1, 1);
    OK(boxpack_options_set_target(options, INFINITY));
    for (int step = 0; step < 7; step++) {
        int code = BOXPACK_ERROR_MEMORY;
        for (long bytes = 0; code != BOXPACK_OK; bytes += 65536 + bytes / 8) {
            boxpack_result *stored = NULL;
            FAILS(code, MEMORY, "");
            cap_memory(bytes);
            code = step == 0   ? boxpack_problem_parse(table, NULL, &problem)
                   : step == 1 ? boxpack_problem_apply(problem, "{\"boxes\": {\"7-9000\": {\"stop\": 1}}}")
                   : step == 2 ? boxpack_problem_write(problem, "p.json")
                   : step == 3 ? boxpack_solve_local(problem, options, &result)
                   : step == 4 ? boxpack_result_write(result, problem, "r.json")
                   : step == 5 ? boxpack_result_read("r.json", problem, &stored)
                               : boxpack_result_draw(result, problem, "r.html");
            cap_memory(-1);
            boxpack_result_free(stored);
        }
    }
}

int main(int argc, char **argv) {
    const scenario scenarios[] = {SCENARIO(round_trip), SCENARIO(checkpoint), SCENARIO(bad_input), SCENARIO(rising_cap),
                                  SCENARIO(orders),     SCENARIO(cylinder)};
    CHECK(chdir(getenv("TMPDIR")) == 0);
    run_scenario(scenarios, LENGTH(scenarios), argv[argc - 1]);
    return 0;
}
