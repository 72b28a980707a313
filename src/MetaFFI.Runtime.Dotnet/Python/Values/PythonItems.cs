using System.Collections;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>A Python iterable, read only as .NET asks for its items.</summary>
internal sealed class PythonItems<T>(PythonObject iterable) : IEnumerable<T>
{
    private bool _isSpent;

    public IEnumerator<T> GetEnumerator() => iterable.Use(pointer =>
    {
        using var iterator = new Owned(CPython.PyObject_GetIter(pointer));

        // A second pass would find nothing, or only the rest, and give a wrong result with no error.
        if (_isSpent)
        {
            throw new BuiltInError("RuntimeError", "the library reads this iterator twice, which Python cannot do; pass a list");
        }

        _isSpent = iterator.Pointer == pointer;
        return Read(new PythonObject(iterator));
    });

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static IEnumerator<T> Read(PythonObject iterator)
    {
        while (iterator.Use(Next) is { } item)
        {
            yield return item[0];
        }
    }

    /// <summary>Null at the end.</summary>
    private static T[]? Next(nint iterator)
    {
        nint next = CPython.PyIter_Next(iterator);
        if (next == 0 && CPython.PyErr_Occurred() == 0)
        {
            return null;
        }

        using var item = new Owned(next);
        var converted = new T[1];
        converted.SetValue(PythonReader.Convert(item, typeof(T)), 0);
        return converted;
    }
}
