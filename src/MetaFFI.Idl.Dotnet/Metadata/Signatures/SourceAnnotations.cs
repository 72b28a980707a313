namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>Puts back what the compiler moved from a type into attributes: <c>dynamic</c> and tuple element names.</summary>
internal sealed class SourceAnnotations
{
    // Both attributes list the type's parts in prefix order.
    private readonly bool[] _dynamicFlags;
    private readonly string?[] _tupleNames;
    private int _nextFlag;
    private int _nextName;

    private SourceAnnotations(in AttributeSet attributes)
    {
        _dynamicFlags = attributes.ReadDynamicFlags();
        _tupleNames = attributes.ReadTupleNames();
    }

    public static TypeSig Apply(TypeSig type, in AttributeSet attributes) =>
        attributes.Has(KnownAttribute.Dynamic | KnownAttribute.TupleElementNames) ? new SourceAnnotations(attributes).Visit(type) : type;

    private TypeSig Visit(TypeSig type)
    {
        bool isDynamic = _dynamicFlags.ElementAtOrDefault(_nextFlag++);
        return type switch
        {
            NamedSig named => VisitNamed(named, isDynamic),
            WrapperSig wrapper => wrapper.Around(Visit(wrapper.Element)),
            FunctionPointerSig { Method: var method } =>
                new FunctionPointerSig(
                    method with { ReturnType = Visit(method.ReturnType), Parameters = Array.ConvertAll(method.Parameters, Visit) }),
            _ => type,
        };
    }

    private NamedSig VisitNamed(NamedSig named, bool isDynamic)
    {
        string?[]? names = null;
        if (named.TupleElements() is { } elements)
        {
            names = [.. _tupleNames.Skip(_nextName).Take(elements.Length)];
            _nextName += elements.Length;
        }

        return new NamedSig(named.Type, named.IsValueType, Array.ConvertAll(named.Arguments, Visit))
        {
            IsDynamic = isDynamic && named.Known == KnownType.Object,
            TupleNames = names,
        };
    }
}
