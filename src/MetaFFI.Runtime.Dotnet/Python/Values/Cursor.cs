using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Iterates an array or a <c>List</c>, which runs no code of a library, and so keeps Python's lock.</summary>
internal abstract class Cursor
{
    /// <summary>The sequence is an array of one rank, or exactly a <c>List</c>.</summary>
    public static nint New(object sequence)
    {
        Type type = sequence.GetType();
        Type item = type.IsArray ? type.Element : type.GenericTypeArguments[0];
        Type cursor = (type.IsArray ? typeof(OfArray<>) : typeof(OfList<>)).MakeGenericType(item);
        return Wrappers.New(Py.Extension.CursorType, Activator.CreateInstance(cursor, [sequence]) ?? sequence);
    }

    /// <summary>0 at the end.</summary>
    public abstract nint Next();

    private sealed class OfArray<T>(T[] items) : Cursor
    {
        private int _next;

        public override nint Next() => _next < items.Length ? PythonWriter.Typed(items[_next++]) : 0;
    }

    private sealed class OfList<T>(List<T> list) : Cursor
    {
        private List<T>.Enumerator _items = list.GetEnumerator();

        public override nint Next() => _items.MoveNext() ? PythonWriter.Typed(_items.Current) : 0;
    }
}
