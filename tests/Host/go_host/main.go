// Usage: go_host PLUGIN FIXTURE SCENE. A Go program that shares its process with .NET, and then prints 2 + 3.
package main

/*
#cgo CFLAGS: -I${SRCDIR}/.. -I${SRCDIR}/../../../src/MetaFFI.Runtime.Dotnet.Plugin
#cgo LDFLAGS: -ldl
#include "../xllr.c"
#include "caller.h"

static xllr_call *add, *follow_null, *collect;

static void start(const char* plugin, const char* fixture) {
    open_runtime(plugin);
    add = load(fixture, "class=Calls.Work,callable=Add", TYPES(T_INT32, T_INT32), TYPES(T_INT32));
    follow_null = load(fixture, "class=Calls.Process,callable=CatchNulls", TYPES(T_INT32), TYPES(T_INT32));
    collect = load(fixture, "class=Calls.Process,callable=Collect", TYPES(0), TYPES(0));
}

static int add_in_dotnet(int a, int b) {
    return call(add, (xllr_value[]){integer_value(T_INT32, a), integer_value(T_INT32, b)}, 2).as.integer;
}

static int catch_nulls_in_dotnet(int count) {
    return call(follow_null, (xllr_value[]){integer_value(T_INT32, count)}, 1).as.integer;
}

static void collect_in_dotnet(void) {
    exit_on(try_call(collect, NULL, 0, NULL));
}

// Go's stubs give a function with no parameters its results in the first list.
static void answer_as_go_does(void* context, xllr_values* values, char** err) {
    values[0].items[0] = integer_value(T_INT32, 42);
}

static int call_back(const char* fixture) {
    static xllr_call function = {(void*)answer_as_go_does, NULL};
    static uint64_t result = T_INT32;
    static xllr_callable callable = {.call = &function, .results = &result, .result_count = 1};
    xllr_call* ask = load(fixture, "class=Calls.Process,callable=Ask", TYPES(T_CALLABLE), TYPES(T_INT32));
    return call(ask, &(xllr_value){T_CALLABLE, {.pointer = &callable}, 0}, 1).as.integer;
}
*/
import "C"

import (
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/pprof"
	"sync/atomic"
)

const faults = 20000

var nowhere *int

func recoverFromNil() (recovered int) {
	defer func() {
		if recover() != nil {
			recovered = 1
		}
	}()
	return *nowhere
}

func catchNulls() int {
	caught := 0
	for caught < faults {
		caught += int(C.catch_nulls_in_dotnet(100))
	}
	return caught
}

// Gives a function that stops the work and waits for it.
func repeat(work func()) func() {
	var isDone atomic.Bool
	ended := make(chan bool)
	go func() {
		for !isDone.Load() {
			work()
		}
		close(ended)
	}()
	return func() { isDone.Store(true); <-ended }
}

func play(scene string) int {
	switch scene {
	case "nil":
		defer repeat(runtime.GC)()
		recovered := 0
		for i := 0; i < faults; i++ {
			recovered += recoverFromNil() * int(C.add_in_dotnet(0, 1))
		}
		return recovered
	case "profile":
		runtime.SetCPUProfileRate(2000)
		pprof.StartCPUProfile(io.Discard)
		defer pprof.StopCPUProfile()
		return catchNulls()
	case "both":
		defer repeat(runtime.GC)()
		defer repeat(func() { C.collect_in_dotnet() })()
		defer repeat(func() { recoverFromNil(); C.add_in_dotnet(0, 1) })()
		return catchNulls()
	default:
		return int(C.call_back(C.CString(os.Args[2])))
	}
}

func main() {
	C.start(C.CString(os.Args[1]), C.CString(os.Args[2]))
	fmt.Println(play(os.Args[3]))
	fmt.Println(C.add_in_dotnet(2, 3))
}
