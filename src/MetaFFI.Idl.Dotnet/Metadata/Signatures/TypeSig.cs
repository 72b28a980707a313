using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>
/// A type as a signature spells it (ECMA-335 II.23.2.12). No tree deeper or larger than the limits can be made,
/// by reading or by substitution, so any code may walk one by recursion.
/// </summary>
internal abstract class TypeSig
{
    protected TypeSig(params ReadOnlySpan<TypeSig> children)
    {
        long parts = 1;
        foreach (TypeSig child in children)
        {
            Depth = Math.Max(Depth, child.Depth + 1);
            parts += child.Parts;
        }

        CheckDepth(Depth);
        Parts = CheckParts(parts);
    }

    public int Parts { get; }

    public virtual TypeSig Unmodified => this;

    /// <summary>The type of the value, without modifiers and <c>ref</c>.</summary>
    public TypeSig Referent => Unmodified is ByRefSig byRef ? byRef.Element.Unmodified : Unmodified;

    public KnownType Known => this is NamedSig named ? named.Type.Known : KnownType.None;

    private int Depth { get; }

    public static void CheckDepth(int depth)
    {
        if (depth > Limits.SignatureDepth)
        {
            throw LimitExceededException.ForChain("the nesting of a signature", Limits.SignatureDepth);
        }
    }

    public static int CheckParts(long parts) =>
        parts <= Limits.SignatureParts
            ? (int)parts
            : throw LimitExceededException.For("the size of a signature", Limits.SignatureParts, "parts");

    public bool HasModifier(string dottedName) =>
        this is ModifiedSig { Modifier: var modifier, Element: var rest }
        && ((modifier as NamedSig)?.Type.DottedName == dottedName || rest.HasModifier(dottedName));

    /// <summary>Replaces type parameters. One for which there is no argument stays.</summary>
    public abstract TypeSig Substitute(TypeArguments arguments);
}

internal readonly record struct TypeArguments(TypeSig[] OfType, TypeSig[] OfMethod)
{
    public TypeSig[] Apply(TypeSig[] types)
    {
        var substituted = new TypeSig[types.Length];
        for (int i = 0; i < types.Length; i++)
        {
            substituted[i] = types[i].Substitute(this);
        }

        return substituted;
    }
}

/// <summary>A class or value type, with the type arguments of its enclosing types first.</summary>
internal sealed class NamedSig(NamedType type, bool isValueType, TypeSig[] arguments) : TypeSig(arguments)
{
    public NamedType Type => type;

    public bool IsValueType => isValueType;

    public TypeSig[] Arguments { get; } = arguments;

    /// <summary>An <c>object</c> that the source called <c>dynamic</c>.</summary>
    public bool IsDynamic { get; init; }

    public string?[]? TupleNames { get; init; }

    public override NamedSig Substitute(TypeArguments arguments) =>
        Arguments.Length == 0 ? this : new NamedSig(type, isValueType, arguments.Apply(Arguments)) { TupleNames = TupleNames };

    /// <summary>The arguments that belong to one level of a nested type. The innermost takes any that no name accounts for.</summary>
    public ReadOnlySpan<TypeSig> ArgumentsOf(NamedType level)
    {
        int start = Math.Min(level.TotalArity - level.Arity, Arguments.Length);
        return Arguments.AsSpan(start..(level == type ? Arguments.Length : Math.Min(level.TotalArity, Arguments.Length)));
    }

    /// <summary>The elements of a tuple, whose eighth argument holds the rest; null for any other type.</summary>
    public TypeSig[]? TupleElements() => (type.Known, Arguments) switch
    {
        (KnownType.ValueTuple, { Length: > 0 and < 8 }) => Arguments,
        (KnownType.ValueTuple, [_, _, _, _, _, _, _, NamedSig rest]) when rest.TupleElements() is { } more => [.. Arguments[..7], .. more],
        _ => null,
    };
}

/// <summary>A type built around one other type.</summary>
internal abstract class WrapperSig : TypeSig
{
    protected WrapperSig(TypeSig element, params ReadOnlySpan<TypeSig> children)
        : base(children) => Element = element;

    public TypeSig Element { get; }

    public abstract WrapperSig Around(TypeSig element);

    public override TypeSig Substitute(TypeArguments arguments) => Around(Element.Substitute(arguments));
}

/// <summary>An array. A vector is the plain kind: one dimension that starts at zero.</summary>
internal sealed class ArraySig(TypeSig element, int rank, bool isVector) : WrapperSig(element, element)
{
    public int Rank => rank;

    public bool IsVector => isVector;

    public override WrapperSig Around(TypeSig element) => new ArraySig(element, rank, isVector);
}

internal sealed class PointerSig(TypeSig element) : WrapperSig(element, element)
{
    public override WrapperSig Around(TypeSig element) => new PointerSig(element);
}

internal sealed class ByRefSig(TypeSig element) : WrapperSig(element, element)
{
    public override WrapperSig Around(TypeSig element) => new ByRefSig(element);
}

internal sealed class ModifiedSig(TypeSig element, TypeSig modifier, bool isRequired) : WrapperSig(element, element, modifier)
{
    public TypeSig Modifier { get; } = modifier;

    public bool IsRequired => isRequired;

    public override TypeSig Unmodified => Element.Unmodified;

    public override WrapperSig Around(TypeSig element) => new ModifiedSig(element, Modifier, isRequired);
}

internal sealed class TypeParameterSig(int index, bool ofMethod) : TypeSig
{
    public int Index => index;

    public bool OfMethod => ofMethod;

    public static TypeSig[] Range(int start, int count, bool ofMethod) =>
        count == 0 ? [] : [.. Enumerable.Range(start, CheckParts(count)).Select(position => new TypeParameterSig(position, ofMethod))];

    public override TypeSig Substitute(TypeArguments arguments) =>
        (ofMethod ? arguments.OfMethod : arguments.OfType) is var given && index < given.Length ? given[index] : this;
}

internal sealed class FunctionPointerSig(MethodSig method) : TypeSig([method.ReturnType, .. method.Parameters])
{
    public MethodSig Method { get; } = method;

    /// <summary>The calling convention as C# writes it after <c>delegate*</c>; empty for a managed one.</summary>
    public string Convention => Method.Header.CallingConvention switch
    {
        SignatureCallingConvention.CDecl => "unmanaged[Cdecl]",
        SignatureCallingConvention.StdCall => "unmanaged[Stdcall]",
        SignatureCallingConvention.ThisCall => "unmanaged[Thiscall]",
        SignatureCallingConvention.FastCall => "unmanaged[Fastcall]",
        SignatureCallingConvention.Unmanaged => "unmanaged",
        _ => "",
    };

    public override TypeSig Substitute(TypeArguments arguments) => new FunctionPointerSig(Method.Substitute(arguments));
}
