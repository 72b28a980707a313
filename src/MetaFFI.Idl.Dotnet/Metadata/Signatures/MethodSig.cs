using System.Reflection.Metadata;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>The signature of a method, a property or a function pointer.</summary>
internal sealed record MethodSig(SignatureHeader Header, int Arity, TypeSig ReturnType, TypeSig[] Parameters)
{
    public bool HasArgumentList => Header.CallingConvention == SignatureCallingConvention.VarArgs;

    public MethodSig Substitute(TypeArguments arguments) =>
        this with { ReturnType = ReturnType.Substitute(arguments), Parameters = arguments.Apply(Parameters) };

    /// <summary>This signature as it reads on a constructed type.</summary>
    public MethodSig On(NamedSig? owner) => owner is { Arguments.Length: > 0 } ? Substitute(new TypeArguments(owner.Arguments, [])) : this;
}

/// <summary>What the first bytes of a method's signature say.</summary>
internal readonly record struct MethodShape(SignatureHeader Header, bool HasModifiedResult, short Arity, short ParameterCount);
