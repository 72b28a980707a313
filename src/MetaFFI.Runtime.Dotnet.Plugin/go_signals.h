/* Lets Go and .NET share SIGSEGV, which each uses for its null pointers. It acts only on Linux, in a process that runs Go. */
#ifndef GO_SIGNALS_H
#define GO_SIGNALS_H

#include <stdbool.h>

/* Before .NET starts. */
void go_signals_note_host(void);
/* After it has started. If this gives true, every exception in .NET must call go_signals_unblock. */
bool go_signals_share(void);
void go_signals_unblock(void);

#endif
