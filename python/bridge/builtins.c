// Built-in functions, which Python calls as directly as its own. Going through ctypes, and
// making the arrays in Python, would take as long as a small molecule's peaks.
//
// _bridge.py documents them and is their only source, so they trust their arguments.
#include <stdatomic.h>
#include <stddef.h>
#ifndef _WIN32
#include <pthread.h>
#endif

#include "_cgo_export.h"

// As Header in internal/frontend/python.
typedef struct {
	int64_t rows, head, size;
	const char *address;
	void *handle;
} Header;

static Python py;
static int is_forked; // Go's runtime does not survive a fork

// A room is a bytearray in which Go writes a reply. A call takes the idle one out, so
// threads and signal handlers never share it.
static _Atomic(PyObject *) idle_room;

static void release(void *handle) {
	if (!is_forked) {
		void *state = py.PyEval_SaveThread();
		isopeak_release((intptr_t)handle);
		py.PyEval_RestoreThread(state);
	}
}

static void end_loan(PyObject *loan) { release(py.PyCapsule_GetPointer(loan, NULL)); }

// loan_of returns an object that holds a reply in the library for as long as it lives.
static PyObject *loan_of(void *handle) {
	if (!handle) {
		py.Py_IncRef(py.None);
		return py.None;
	}
	PyObject *loan = py.PyCapsule_New(handle, NULL, end_loan);
	if (!loan) {
		release(handle);
	}
	return loan;
}

// message_of takes over a room. A message that fills most of it keeps it, and any other is copied.
static PyObject *message_of(PyObject *room, const Header *header) {
	if (!header->address && header->size > ROOM_SIZE / 2) {
		if (py.PyByteArray_Resize(room, header->size) < 0) {
			py.Py_DecRef(room);
			return NULL;
		}
		return room;
	}
	PyObject *message = py.PyByteArray_FromStringAndSize(header->address ? header->address : (const char *)header, header->size);
	py.Py_DecRef(atomic_exchange(&idle_room, room)); // it accepts NULL
	return message;
}

// reply_of takes over a room.
static PyObject *reply_of(PyObject *room, const Header *header, int is_quiet) {
	PyObject *loan = loan_of(header->handle);
	if (!loan) {
		py.Py_DecRef(room);
		return NULL;
	}
	PyObject *message = message_of(room, header);
	PyObject *quiet = py.PyBool_FromLong(is_quiet);
	PyObject *reply = message ? py.PyTuple_Pack(3, message, quiet, loan) : NULL;
	py.Py_DecRef(message);
	py.Py_DecRef(quiet);
	py.Py_DecRef(loan);
	return reply;
}

static PyObject *cross(PyObject *refuse_fork, PyObject *const *arguments, Py_ssize_t count) {
	if (is_forked) {
		return py.PyObject_CallNoArgs(refuse_fork);
	}
	char *request;
	Py_ssize_t size;
	if (py.PyBytes_AsStringAndSize(arguments[0], &request, &size) < 0) {
		return NULL;
	}
	void *words = count > 1 ? py.PyLong_AsVoidPtr(arguments[1]) : NULL;
	Py_ssize_t length = count > 1 ? py.PyLong_AsSsize_t(arguments[2]) : 0;
	PyObject *room = atomic_exchange(&idle_room, NULL);
	if (!room && !(room = py.PyByteArray_FromStringAndSize(NULL, ROOM_SIZE))) {
		return NULL;
	}
	Header *header = (Header *)py.PyByteArray_AsString(room);

	void *state = py.PyEval_SaveThread(); // releases the GIL
	int is_quiet = isopeak_call(request, size, words, length, header);
	py.PyEval_RestoreThread(state);
	return reply_of(room, header, is_quiet);
}

static PyObject *are_identical(PyObject *self, PyObject *const *dicts, Py_ssize_t count) {
	Py_ssize_t position[2] = {0, 0};
	PyObject *key[2], *value[2];
	for (;;) {
		int has_first = py.PyDict_Next(dicts[0], &position[0], &key[0], &value[0]);
		int has_second = py.PyDict_Next(dicts[1], &position[1], &key[1], &value[1]);
		if (!has_first || !has_second) {
			return py.PyBool_FromLong(!has_first && !has_second);
		}
		if (key[0] != key[1] || value[0] != value[1]) {
			return py.PyBool_FromLong(0);
		}
	}
}

static PyObject *floats(PyObject *self, PyObject *const *arguments, Py_ssize_t count) {
	PyObject *message = arguments[0];
	Header *header = (Header *)py.PyByteArray_AsString(message);
	Py_ssize_t rows = header->rows;
	double *data = (double *)(header + 1) + rows * py.PyLong_AsSsize_t(arguments[1]);
	PyArray_New new_array = (PyArray_New)py.numpy[ARRAY_NEW];
	PyArray_SetBaseObject set_base = (PyArray_SetBaseObject)py.numpy[ARRAY_SET_BASE_OBJECT];

	PyObject *array = new_array(py.numpy[ARRAY_TYPE], 1, &rows, NPY_DOUBLE, NULL, data, 0, NPY_ARRAY_CARRAY, NULL);
	if (!array) {
		return NULL;
	}
	py.Py_IncRef(message);
	if (set_base(array, message) < 0) {
		py.Py_DecRef(array);
		return NULL;
	}
	return array;
}

#ifndef _WIN32
static void note_fork(void) { is_forked = 1; }
#endif

PyMethodDef *connect_python(const Python *borrowed) {
	static PyMethodDef builtins[] = {
		{"cross", cross, METH_FASTCALL, NULL},
		{"are_identical", are_identical, METH_FASTCALL, NULL},
		{"floats", floats, METH_FASTCALL, NULL},
	};
	py = *borrowed;
#ifndef _WIN32
	pthread_atfork(NULL, NULL, note_fork); // unlike Python's own hook, it sees a fork that C makes
#endif
	return builtins;
}
