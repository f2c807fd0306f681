// Loads the wheel's DLL as Python's ctypes does, asks for water's peaks, and prints the
// first m/z: load_library.exe DLL. internal/frontend/python describes the messages.
#include <stdint.h>
#include <stdio.h>
#include <windows.h>

typedef int (*call)(const char *request, int64_t size, void *words, int64_t count, void *room);

static struct {
	int64_t header[5];
	double mz[(100 << 10) / sizeof(double)]; // with the header, no less than ROOM_SIZE in python/bridge
} room;

int main(int count, char **arguments) {
	static const char request[] = "peaks\0top\0" "2\0\0H2O";
	HMODULE library = count == 2 ? LoadLibraryA(arguments[1]) : NULL;
	call answer = library ? (call)GetProcAddress(library, "isopeak_call") : NULL;
	if (!answer || !answer(request, sizeof request - 1, NULL, 0, &room)) {
		fprintf(stderr, "the library did not answer: error %lu\n", GetLastError());
		return 1;
	}
	printf("%.6f\n", room.mz[0]);
	return 0;
}
