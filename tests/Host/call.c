/* Usage: call PLUGIN MODULE ENTITY_PATH [ARGUMENT...]. Makes one call and prints its result. A number is sent as one, all else as text. */
#include <inttypes.h>

#include "caller.h"

static xllr_value parse(const char* text) {
    char* end = NULL;
    int64_t integer = strtoll(text, &end, 10);
    if (*text && !*end) {
        return integer_value(integer == (int32_t)integer ? T_INT32 : T_INT64, integer);
    }

    double real = strtod(text, &end);
    return *text && !*end ? (xllr_value){T_FLOAT64, {.real = real}, 0} : text_value(text);
}

int main(int argc, char** argv) {
    if (argc < 4 || argc - 4 >= MOST_VALUES) {
        fputs("usage: call PLUGIN MODULE ENTITY_PATH [ARGUMENT...]\n", stderr);
        return 2;
    }

    size_t count = (size_t)argc - 4;
    xllr_value arguments[MOST_VALUES];
    uint64_t types[MOST_VALUES] = {0};
    for (size_t i = 0; i < count; i++) {
        arguments[i] = parse(argv[4 + i]);
        types[i] = arguments[i].type;
    }

    open_runtime(argv[1]);
    xllr_value result = call(load(argv[2], argv[3], types, TYPES(T_ANY)), arguments, count);
    xllr_call* to_text = load(argv[2], "assembly=MetaFFI.Runtime.Dotnet,class=MetaFFI.Dotnet,callable=Text", TYPES(T_ANY), TYPES(T_STRING8));
    puts(call(to_text, &result, 1).as.pointer);
    return 0;
}
