using System.Collections;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Overloads;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Any Python object as a .NET <c>object</c>. It comes back as itself, and compares and prints as it does in Python.</summary>
internal sealed class Opaque(nint value)
{
    private const int Equal = 2;

    internal PythonObject Held { get; } = new(value);

    public override string ToString() => Held.Use(pointer =>
    {
        using var text = new Owned(CPython.PyObject_Str(pointer));
        return Py.ToText(text);
    });

    public override bool Equals(object? obj) =>
        obj is Opaque other && Held.Use(one => other.Held.Use(two => Py.Check(CPython.PyObject_RichCompareBool(one, two, Equal)) == 1));

    /// <summary>All that Python cannot hash get one code, since some of them are equal.</summary>
    public override int GetHashCode() => Held.Use(pointer =>
    {
        nint hash = CPython.PyObject_Hash(pointer);
        CPython.PyErr_Clear();
        return hash.GetHashCode();
    });
}

/// <summary>A file, an iterable or any other object, as an argument.</summary>
internal sealed class ObjectValue(nint value, string kind) : ForeignValue
{
    public override Argument Argument { get; } = new ObjectArgument(kind switch
    {
        "file" => typeof(Stream),
        "range" => typeof(IEnumerable<int>),
        "iterable" => typeof(IEnumerable<object>),
        _ => typeof(object),
    });

    public override string Description => $"a Python {Py.TypeNameOf(value)}";

    public override object? To(Type target)
    {
        if (target == typeof(object))
        {
            return new Opaque(value);
        }

        if (kind == "file")
        {
            return new PythonStream(new PythonObject(value));
        }

        if (IsCollection(target))
        {
            using Owned list = Package.Call(Py.ListType, new Borrowed(value));
            return PythonReader.Convert(list, target);
        }

        Type items = typeof(PythonItems<>).MakeGenericType(target.GenericTypeArguments.FirstOrDefault() ?? typeof(object));
        var sequence = Activator.CreateInstance(items, new PythonObject(value)) as IEnumerable;
        return target.IsAssignableTo(typeof(IEnumerator)) ? sequence?.GetEnumerator() : sequence;
    }

    private static bool IsCollection(Type type) =>
        type != typeof(IEnumerable) && type.Definition != typeof(IEnumerable<>) && CollectionTypes.MakerOf(type) is not null;

    private sealed record ObjectArgument(Type Natural) : ForeignArgument
    {
        public override Type Type => Natural;

        public override Fit? FitFor(Type target) => target switch
        {
            _ when target == Natural => Fit.CSharp,
            _ when target == typeof(object) => Fit.Lenient,
            _ when !Natural.IsInterface => null,
            _ when target == typeof(IEnumerable) => Fit.CSharp,
            _ when target.Definition == typeof(IEnumerable<>) => Fit.Unsaid,
            _ when IsCollection(target) => Fit.Lenient,
            _ when target == typeof(IEnumerator) || target.Definition == typeof(IEnumerator<>) => Fit.Lenient,
            _ => null,
        };
    }
}

/// <summary>A class is a <c>Type</c>, and as a last resort the function that calls it.</summary>
internal sealed class ClassValue(Type type, nint value) : ForeignValue
{
    public override Argument Argument { get; } = new ClassArgument();

    public override string Description => $"the class {CSharpNames.Of(type)}";

    public override object? To(Type target) => target.IsDelegate ? PythonCallable.For(value).DelegateOf(target) : type;

    private sealed record ClassArgument : ForeignArgument
    {
        public override Type Type => typeof(Type);

        public override Fit? FitFor(Type target) =>
            target.IsAssignableFrom(typeof(Type)) ? Fit.CSharp
            : DelegateShape.Of(target) is { IsTree: false, Parameters.Length: < 2 } ? Fit.Lenient
            : null;
    }
}
