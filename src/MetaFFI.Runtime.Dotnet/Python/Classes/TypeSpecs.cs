using System.Reflection.Emit;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Loading;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>
/// Reads the type that a Python class or annotation means. The package words one as a spec: a class or a .NET name, the specs of
/// its type arguments, and whether it may be None.
/// </summary>
internal static class TypeSpecs
{
    public static Type Read(nint annotation) => Quick(annotation) ?? Ask("_annotations.required_spec", annotation) ?? typeof(object);

    /// <summary>Null for what has no .NET type of its own.</summary>
    public static Type? TryRead(nint annotation) => Quick(annotation) ?? Ask("_annotations.known_spec", annotation);

    /// <summary><paramref name="unfinished"/> has the classes that are being built, by their Python class.</summary>
    public static Type Resolve(nint spec, IReadOnlyDictionary<nint, TypeBuilder>? unfinished = null, List<byte>? nullability = null)
    {
        nint[] parts = Py.ItemsOf(spec);
        bool mayBeNone = parts[2] == Py.True;
        Type head = Py.TypeOf(parts[0]) == Py.TextType ? Named(Py.ToText(parts[0]))
            : unfinished?.GetValueOrDefault(parts[0]) ?? Quick(parts[0]) ?? typeof(object);
        nint[] inner = Py.ItemsOf(parts[1]);

        // As the compiler writes NullableAttribute: 1 for never, 2 for maybe, and 0 for a generic struct.
        int start = nullability?.Count ?? 0;
        nullability?.AddRange(!head.IsValueType ? [mayBeNone ? (byte)2 : (byte)1] : head.IsGenericType ? [0] : []);
        Type[] arguments = Array.ConvertAll(inner, each => Resolve(each, unfinished, nullability));
        Type type = arguments.Length == 0 ? head : Namespaces.WithArguments(head, arguments);
        if (arguments.Length == 0 && nullability is not null && head is not TypeBuilder)
        {
            AddInnerNullability(head, nullability, start);
        }

        return mayBeNone && head.IsValueType && head.NullableValue is null ? typeof(Nullable<>).MakeGenericType(type) : type;
    }

    private static void AddInnerNullability(Type type, List<byte> flags, int start)
    {
        flags.RemoveRange(start, type.NullableValue is null ? 0 : flags.Count - start);
        foreach (Type inner in type.IsArray ? [type.Element] : type.GenericTypeArguments)
        {
            int at = flags.Count;
            flags.AddRange(!inner.IsValueType ? [1] : inner.IsGenericType ? [0] : []);
            AddInnerNullability(inner, flags, at);
        }
    }

    private static Type Named(string name) => TypeCatalog.Find([name]) ?? throw new CallException($"no type is named {name}");

    private static Type? Quick(nint value) => value switch
    {
        _ when value == Py.IntType => typeof(int),
        _ when value == Py.TextType => typeof(string),
        _ when value == Py.FloatType => typeof(double),
        _ when value == Py.BoolType => typeof(bool),
        _ => ClassTable.Find(value)?.Type ?? (Wrappers.IsWrapper(value) ? TypedValue.Bare(PythonReader.Unwrap(value)) as Type : null),
    };

    private static Type? Ask(string function, nint annotation)
    {
        using Owned spec = Package.Call(function, new Borrowed(annotation));
        return spec == Py.None ? null : Resolve(spec);
    }
}
