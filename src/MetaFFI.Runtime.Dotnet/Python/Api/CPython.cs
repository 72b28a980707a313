using System.Runtime.InteropServices;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>
/// The functions of CPython that we call, all with its lock held. One skips .NET's transition only if it can neither run Python code
/// nor wait.
/// </summary>
internal static unsafe class CPython
{
    public const string Library = "python";

    [DllImport(Library), SuppressGCTransition]
    public static extern void Py_IncRef(nint value);

    [DllImport(Library)]
    public static extern void Py_DecRef(nint value);

    [DllImport(Library, EntryPoint = nameof(Py_DecRef)), SuppressGCTransition]
    public static extern void DropShared(nint valueWithOtherReferences);

    [DllImport(Library)]
    public static extern nint PyEval_SaveThread();

    [DllImport(Library)]
    public static extern void PyEval_RestoreThread(nint threadState);

    [DllImport(Library), SuppressGCTransition]
    public static extern nint PyErr_Occurred();

    [DllImport(Library)]
    public static extern void PyErr_Clear();

    [DllImport(Library)]
    public static extern int PyErr_CheckSignals();

    [DllImport(Library)]
    public static extern void PyErr_Fetch(nint* type, nint* value, nint* traceback);

    [DllImport(Library)]
    public static extern void PyErr_NormalizeException(nint* type, nint* value, nint* traceback);

    [DllImport(Library)]
    public static extern void PyErr_Restore(nint type, nint value, nint traceback);

    [DllImport(Library)]
    public static extern void PyErr_SetObject(nint type, nint value);

    [DllImport(Library)]
    public static extern nint PyException_GetTraceback(nint error);

    [DllImport(Library)]
    public static extern int PyException_SetTraceback(nint error, nint traceback);

    [DllImport(Library), SuppressGCTransition]
    public static extern long PyLong_AsLongLongAndOverflow(nint exactInt, int* overflow);

    [DllImport(Library)]
    public static extern ulong PyLong_AsUnsignedLongLongMask(nint value);

    [DllImport(Library), SuppressGCTransition]
    public static extern nint PyLong_FromLongLong(long value);

    [DllImport(Library), SuppressGCTransition]
    public static extern nint PyLong_FromUnsignedLongLong(ulong value);

    [DllImport(Library), SuppressGCTransition]
    public static extern double PyFloat_AsDouble(nint exactFloat);

    [DllImport(Library), SuppressGCTransition]
    public static extern nint PyFloat_FromDouble(double value);

    [DllImport(Library)]
    public static extern byte* PyUnicode_AsUTF8AndSize(nint text, nint* size);

    [DllImport(Library)]
    public static extern nint PyUnicode_DecodeUTF16(char* units, nint bytes, byte* errors, int* byteOrder);

    [DllImport(Library), SuppressGCTransition]
    public static extern nint PyUnicode_GetLength(nint text);

    [DllImport(Library), SuppressGCTransition]
    public static extern int PyUnicode_ReadChar(nint text, nint index);

    [DllImport(Library)]
    public static extern void PyUnicode_InternInPlace(nint* text);

    [DllImport(Library)]
    public static extern nint PyTuple_New(nint count);

    [DllImport(Library), SuppressGCTransition]
    public static extern nint PyTuple_Size(nint tuple);

    [DllImport(Library), SuppressGCTransition]
    public static extern nint PyTuple_GetItem(nint tuple, nint index);

    [DllImport(Library)]
    public static extern int PyTuple_SetItem(nint tuple, nint index, nint stolen);

    [DllImport(Library)]
    public static extern nint PySequence_Tuple(nint iterable);

    [DllImport(Library)]
    public static extern nint PyDict_New();

    [DllImport(Library)]
    public static extern nint PyDict_Copy(nint dict);

    [DllImport(Library)]
    public static extern int PyDict_SetItem(nint dict, nint key, nint value);

    [DllImport(Library)]
    public static extern nint PyMapping_Items(nint mapping);

    [DllImport(Library)]
    public static extern nint PyObject_GetIter(nint iterable);

    [DllImport(Library)]
    public static extern nint PyIter_Next(nint iterator);

    [DllImport(Library)]
    public static extern nint PyObject_GetAttr(nint owner, nint name);

    [DllImport(Library)]
    public static extern int PyObject_SetAttr(nint owner, nint name, nint value);

    [DllImport(Library)]
    public static extern nint PyObject_GenericGetDict(nint owner, nint unused);

    [DllImport(Library)]
    public static extern int PyObject_GenericSetDict(nint owner, nint dict, nint unused);

    [DllImport(Library)]
    public static extern nint PyObject_Call(nint function, nint arguments, nint keywords);

    [DllImport(Library)]
    public static extern nint PyObject_Vectorcall(nint function, nint* arguments, nuint count, nint keywords);

    [DllImport(Library)]
    public static extern nint PyObject_VectorcallMethod(nint name, nint* arguments, nuint count, nint keywords);

    [DllImport(Library)]
    public static extern nint PyObject_Str(nint value);

    [DllImport(Library)]
    public static extern nint PyObject_Repr(nint value);

    [DllImport(Library)]
    public static extern nint PyObject_Hash(nint value);

    [DllImport(Library)]
    public static extern int PyObject_RichCompareBool(nint first, nint second, int comparison);

    [DllImport(Library), SuppressGCTransition]
    public static extern int PyObject_GC_IsTracked(nint value);

    [DllImport(Library)]
    public static extern int PyObject_GetBuffer(nint owner, BufferView* view, int wishes);

    [DllImport(Library)]
    public static extern void PyBuffer_Release(BufferView* view);

    [DllImport(Library)]
    public static extern int PyBuffer_IsContiguous(BufferView* view, byte order);

    [DllImport(Library)]
    public static extern int PyBuffer_ToContiguous(void* items, BufferView* view, nint bytes, byte order);

    [DllImport(Library)]
    public static extern int PyBuffer_FromContiguous(BufferView* view, void* items, nint bytes, byte order);

    [DllImport(Library)]
    public static extern nint PyMemoryView_FromObject(nint owner);

    [DllImport(Library)]
    public static extern nint PyType_GenericAlloc(nint type, nint itemCount);

    [DllImport(Library), SuppressGCTransition]
    public static extern int PyType_IsSubtype(nint type, nint supertype);

    [DllImport(Library), SuppressGCTransition]
    public static extern nint PyType_GetSlot(nint type, int slot);

    [DllImport(Library)]
    public static extern nint PyWeakref_NewRef(nint value, nint callback);

    [DllImport(Library), SuppressGCTransition]
    public static extern nint PyWeakref_GetObject(nint reference);

    [DllImport(Library)]
    public static extern nint PyImport_Import(nint name);
}
