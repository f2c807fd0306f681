// The few parts of Python's stable ABI, and of NumPy's, that the bridge uses.
//
// They are declared here, and Python hands over their addresses as it loads the library.
// So one library serves every version of Python, and is built with no Python's headers.
#include <stdint.h>

typedef struct PyObject PyObject;
typedef intptr_t Py_ssize_t;

enum { METH_FASTCALL = 0x80 };

typedef struct {
	const char *name;
	PyObject *(*function)(PyObject *self, PyObject *const *arguments, Py_ssize_t count);
	int flags;
	const char *doc;
} PyMethodDef;

// In the order of _BORROWED in _bridge.py.
typedef struct {
	PyObject *(*PyBool_FromLong)(long value);
	char *(*PyByteArray_AsString)(PyObject *array);
	PyObject *(*PyByteArray_FromStringAndSize)(const char *bytes, Py_ssize_t size);
	int (*PyByteArray_Resize)(PyObject *array, Py_ssize_t size);
	int (*PyBytes_AsStringAndSize)(PyObject *object, char **bytes, Py_ssize_t *size);
	void *(*PyCapsule_GetPointer)(PyObject *capsule, const char *name);
	PyObject *(*PyCapsule_New)(void *pointer, const char *name, void (*destructor)(PyObject *));
	int (*PyDict_Next)(PyObject *dict, Py_ssize_t *position, PyObject **key, PyObject **value);
	void (*PyEval_RestoreThread)(void *state);
	void *(*PyEval_SaveThread)(void);
	Py_ssize_t (*PyLong_AsSsize_t)(PyObject *number);
	void *(*PyLong_AsVoidPtr)(PyObject *number);
	PyObject *(*PyObject_CallNoArgs)(PyObject *function);
	PyObject *(*PyTuple_Pack)(Py_ssize_t count, ...);
	void (*Py_DecRef)(PyObject *object);
	void (*Py_IncRef)(PyObject *object);
	PyObject *None;
	void **numpy; // NumPy's table of functions, or NULL if its layout is not known
} Python;

// Places in NumPy's table, and its constants. NumPy 1 and 2 agree on them.
enum { ARRAY_TYPE = 2, ARRAY_NEW = 93, ARRAY_SET_BASE_OBJECT = 282 };
enum { NPY_DOUBLE = 12, NPY_ARRAY_CARRAY = 0x501 }; // contiguous, aligned and writeable

typedef PyObject *(*PyArray_New)(void *type, int dimensions, const Py_ssize_t *shape, int kind, const Py_ssize_t *strides,
	void *data, int item_size, int flags, PyObject *parent);
typedef int (*PyArray_SetBaseObject)(PyObject *array, PyObject *base); // takes over the reference to base

// ROOM_SIZE is in bytes. It holds three of the longest arrays that are not lent.
enum { ROOM_SIZE = 100 << 10 };

// connect_python returns the built-in functions of builtins.c.
PyMethodDef *connect_python(const Python *borrowed);
