using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

internal sealed record Parameter(string Name, TypeName Type, bool IsOptional = false, bool IsParams = false);

/// <summary>One way to call a Python name.</summary>
internal sealed record Overload(string Name, StubType Owner, IdlFunction Function, Parameter[] Parameters, TypeName[] Results)
{
    public string[] TypeParameters { get; init; } = [];

    public bool IsStatic { get; init; }

    /// <summary>The type that an extension method extends.</summary>
    public TypeName? Receiver { get; init; }

    /// <summary>The type parameter that stands for the receiver itself, as in <c>this T value</c>.</summary>
    public string? SelfParameter { get; init; }

    /// <summary>Whether it applies only to some of its class's type arguments, and so must say the type of <c>self</c>.</summary>
    public bool NamesItsReceiver { get; init; }

    public bool IsAbstract => Function.Tags.Has(Tag.Abstract) && !IsStatic;

    public bool NeedsTypeArguments => Array.Exists(TypeParameters, name =>
        name != SelfParameter && Receiver?.Mentions(name) != true && !Array.Exists(Parameters, each => each.Type.Mentions(name)));

    public Overload Substitute(string[] names, TypeName[] values) => names.Length == 0 ? this : this with
    {
        Parameters = Array.ConvertAll(Parameters, each => each with { Type = each.Type.Substitute(names, values) }),
        Results = Array.ConvertAll(Results, each => each.Substitute(names, values)),
    };
}

/// <summary>A property, a field or a constant.</summary>
internal sealed record Value(string Name, IdlArgument Source, TypeName Type, bool CanGet, bool CanSet)
{
    /// <summary>Whether a constructor's keyword can set it.</summary>
    public bool IsInitializable { get; init; }

    public bool IsStatic => Source.Tags.Has(Tag.Static) && !Source.Tags.Has(Tag.Extension);

    public bool IsAbstract => Source.Tags.Has(Tag.Abstract) && !IsStatic;
}
