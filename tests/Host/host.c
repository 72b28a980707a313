/* Finds the plugin under METAFFI_HOME and calls it, as `metaffi --idl-plugin dll` does. */
#define _XOPEN_SOURCE 700
#include <ftw.h>

#include "plugin.h"

#ifdef __APPLE__
#define PLUGIN_FILE "metaffi.idl.dll.dylib"
#else
#define PLUGIN_FILE "metaffi.idl.dll.so"
#endif

static char* found;

static int note_plugin(const char* path, const struct stat* status, int kind, struct FTW* place)
{
    (void)status;
    if ((kind != FTW_F && kind != FTW_SL) || strcmp(path + place->base, PLUGIN_FILE) != 0) {
        return 0;
    }
    if (found) {
        fprintf(stderr, "two plugins of one name under METAFFI_HOME: %s and %s\n", found, path);
        exit(2);
    }
    found = strdup(path);
    return 0;
}

int main(int argc, char** argv)
{
    const char* home = getenv("METAFFI_HOME");
    if (argc != 2 || !home) {
        fputs("usage: METAFFI_HOME=FOLDER host INPUT\n", stderr);
        return 2;
    }

    /* METAFFI_HOME itself may be a link, which the walk would not enter. */
    char* real_home = realpath(home, NULL);
    if (!real_home || nftw(real_home, note_plugin, 16, FTW_PHYS) != 0 || !found) {
        fprintf(stderr, "no %s under %s\n", PLUGIN_FILE, home);
        return 2;
    }

    plugin loaded = load_plugin(found);
    loaded.init();
    result out = parse_path(loaded, argv[1]);
    int failed = out.err_len > 0;
    if (failed) {
        fprintf(stderr, "%s\n", out.err);
    } else if (fwrite(out.json, 1, out.json_len, stdout) != out.json_len || fflush(stdout) != 0) {
        perror("standard output");
        failed = 1;
    }

    free_result(out);
    free(found);
    free(real_home);
    return failed;
}
