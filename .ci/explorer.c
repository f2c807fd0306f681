// Starts a program with no arguments: explorer.exe PROGRAM. A double click is known by
// the parent's name, so under that name this stands in for one.
#include <process.h>
#include <stddef.h>

int main(int count, char **arguments) {
	return count == 2 ? (int)_spawnl(_P_WAIT, arguments[1], "isopeak", NULL) : 1;
}
