/* The native half of JvmHost.java. It takes its arguments from the environment, and so needs no JNI header. */
#include "plugin.h"

int32_t Java_JvmHost_lengthOfIdl(void* jni, void* caller)
{
    (void)jni;
    (void)caller;
    result out = parse_path(load_plugin(getenv("LIBRARY")), getenv("INPUT"));
    free_result(out);
    return (int32_t)out.json_len;
}
