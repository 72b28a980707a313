using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Loading;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Members;

internal enum Access : byte
{
    Construct,
    Call,
    Get,
    Set,

    /// <summary>A static method of the type of either argument.</summary>
    Operator,
}

/// <summary>A name as a caller used it: all that decides which members it may mean.</summary>
/// <param name="Access">What is done with it.</param>
/// <param name="Type">The object's type, or the class of a static member.</param>
/// <param name="Name">As metadata has it, so <c>get_Item</c> for an indexer.</param>
/// <param name="IsStatic">Whether there is no object.</param>
internal sealed record MemberRequest(Access Access, Type Type, string Name, bool IsStatic)
{
    public Items<Type> TypeArguments { get; init; } = new([]);

    /// <summary>The module that the caller is written against, where that is known.</summary>
    public Module? Scope { get; init; }

    /// <summary>Whether the caller is a subclass, to which protected members are open.</summary>
    public bool IsFromSubclass { get; init; }

    /// <summary>Whether it is <c>base.Name</c>.</summary>
    public bool IsBaseCall { get; init; }

    public override string ToString() => Access == Access.Construct ? $"new {CSharpNames.Of(Type)}" : $"{CSharpNames.Of(Type)}.{Name}";
}
