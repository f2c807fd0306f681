package main

/*
typedef unsigned long (*thread_id)(void);
typedef int (*run_handlers)(void);

static thread_id current_thread;
static unsigned long main_thread;
static run_handlers handlers;
static int running; // a handler may itself call the library

static void watch(void *current, unsigned long main, void *run) {
	current_thread = (thread_id)current;
	main_thread = main;
	handlers = (run_handlers)run;
}

// Returns -1 on any thread but Python's main one, 1 if a handler raised, and else 0.
static int check_signals(void) {
	if (!handlers || current_thread() != main_thread || running) {
		return -1;
	}
	running = 1;
	int raised = handlers();
	running = 0;
	return raised != 0;
}
*/
import "C"

import "unsafe"

func watchSignals(currentThread unsafe.Pointer, mainThread uint64, handlers unsafe.Pointer) {
	C.watch(currentThread, C.ulong(mainThread), handlers)
}

func checkSignals() (isMainThread, raised bool) {
	answer := C.check_signals()
	return answer >= 0, answer > 0
}
