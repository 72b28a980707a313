namespace MetaFFI.Idl.Dotnet.Metadata;

internal static class KnownTypes
{
    private static readonly (KnownType Type, string Name)[] PrimitiveNames =
    [
        (KnownType.Void, "Void"), (KnownType.Boolean, "Boolean"), (KnownType.Char, "Char"),
        (KnownType.SByte, "SByte"), (KnownType.Byte, "Byte"), (KnownType.Int16, "Int16"), (KnownType.UInt16, "UInt16"),
        (KnownType.Int32, "Int32"), (KnownType.UInt32, "UInt32"), (KnownType.Int64, "Int64"), (KnownType.UInt64, "UInt64"),
        (KnownType.Single, "Single"), (KnownType.Double, "Double"), (KnownType.String, "String"), (KnownType.Object, "Object"),
        (KnownType.IntPtr, "IntPtr"), (KnownType.UIntPtr, "UIntPtr"), (KnownType.TypedReference, "TypedReference"),
    ];

    private static readonly NamedSig?[] PrimitivesByCode = CreatePrimitives();

    public static TypeSig Object => PrimitivesByCode[(int)KnownType.Object]!;

    public static TypeSig Void => PrimitivesByCode[(int)KnownType.Void]!;

    public static TypeSig String => PrimitivesByCode[(int)KnownType.String]!;

    /// <summary>The type that a signature writes as this one code, or null.</summary>
    public static NamedSig? Primitive(int code) => code < PrimitivesByCode.Length ? PrimitivesByCode[code] : null;

    public static KnownType Recognize(string @namespace, string metadataName) => (@namespace, metadataName) switch
    {
        ("System", "Decimal") => KnownType.Decimal,
        ("System", "Nullable`1") => KnownType.Nullable,
        ("System", "Span`1") => KnownType.Span,
        ("System", "ReadOnlySpan`1") => KnownType.ReadOnlySpan,
        ("System", "Enum") => KnownType.Enum,
        ("System", "ValueType") => KnownType.ValueType,
        ("System", "MulticastDelegate") => KnownType.MulticastDelegate,
        ("System", "IDisposable") => KnownType.Disposable,
        ("System", "ArgIterator" or "RuntimeArgumentHandle") => KnownType.ArgumentList,
        ("System", _) when metadataName.StartsWith("ValueTuple`", StringComparison.Ordinal) => KnownType.ValueTuple,
        ("System", _) => Array.Find(PrimitiveNames, primitive => primitive.Name == metadataName).Type,
        ("System.Threading.Tasks", "Task" or "Task`1") => KnownType.Task,
        ("System.Threading.Tasks", "ValueTask" or "ValueTask`1") => KnownType.ValueTask,
        ("System.Runtime.CompilerServices", "IsExternalInit") => KnownType.IsExternalInit,
        _ => KnownType.None,
    };

    private static NamedSig?[] CreatePrimitives()
    {
        var primitives = new NamedSig?[(int)KnownType.Object + 1];
        foreach ((KnownType type, string name) in PrimitiveNames)
        {
            primitives[(int)type] = new NamedSig(new PrimitiveType(name, type), type is not (KnownType.String or KnownType.Object), []);
        }

        return primitives;
    }

    private sealed class PrimitiveType(string name, KnownType known) : NamedType("System", name, null, 0, known)
    {
        public override Resolution Resolve() => default;
    }
}
