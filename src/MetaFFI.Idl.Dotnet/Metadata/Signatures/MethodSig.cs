using System.Reflection.Metadata;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>The signature of a method, a property or a function pointer.</summary>
internal sealed record MethodSig(SignatureHeader Header, int Arity, TypeSig ReturnType, TypeSig[] Parameters)
{
    /// <summary>Why it could not be read, in which case its types only stand in.</summary>
    public BadImageFormatException? Damage { get; init; }

    public bool HasArgumentList => Header.CallingConvention == SignatureCallingConvention.VarArgs;

    /// <exception cref="BadImageFormatException">It could not be read.</exception>
    public MethodSig Sound() => Damage is null ? this : throw Damage;

    public MethodSig Substitute(TypeArguments arguments) =>
        this with { ReturnType = ReturnType.Substitute(arguments), Parameters = arguments.Apply(Parameters) };

    /// <summary>This signature as it reads on a constructed type.</summary>
    public MethodSig On(NamedSig? owner) => owner is { Arguments.Length: > 0 } ? Substitute(new TypeArguments(owner.Arguments, [])) : this;
}

/// <summary>What the first bytes of a method's signature say.</summary>
internal readonly record struct MethodShape(SignatureHeader Header, SignatureTypeCode FirstTypeCode, short Arity, short ParameterCount)
{
    public bool HasModifiedResult => FirstTypeCode is SignatureTypeCode.RequiredModifier or SignatureTypeCode.OptionalModifier;
}
