using MetaFFI.Idl.Dotnet.Documentation;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Members;

/// <summary>What the classes of one module share. <c>Docs</c> is null where documentation is not read.</summary>
internal sealed record ModuleScope(TypeMapper Types, TypeHierarchy Hierarchy, DocLookup? Docs, ModuleNotes Notes, bool WithInherited);

/// <summary>What the members of one class share.</summary>
internal sealed class ClassScope
{
    private readonly byte _nullableContext;
    private Dictionary<string, TypeSig>? _extensionReceivers;

    public ClassScope(DefinedType type, ModuleScope module)
    {
        Type = type;
        Module = module;
        Generics = new GenericScope(Array.ConvertAll(type.ReadTypeParameterNames(), Identifier.From), []);
        Path = EntityPaths.Of(type);
        Instance = new IdlArgument(
            IdlArgument.Instance, new IdlType(IdlKind.Handle, 0, TypeAlias.Of(type.AsSignature(), Generics)), "", Tags.None);
        Id = DocumentationId.Of(type);
        Attributes = type.Attributes;
        _nullableContext = Attributes.NullableContext ?? (type.Enclosing as DefinedType)?.NullableContext ?? 0;
    }

    public DefinedType Type { get; }

    public string Id { get; }

    public AttributeSet Attributes { get; }

    public ModuleScope Module { get; }

    public GenericScope Generics { get; }

    public EntityPath Path { get; }

    public IdlArgument Instance { get; }

    /// <summary>A path names the class that declares the member, so that it binds without a search.</summary>
    public EntityPath PathOf(Member member) => member.Owner == Type ? Path : EntityPaths.Of(member.Owner);

    public string IdOf(Member member) => member.Owner == Type ? DocumentationId.Of(member, Id) : DocumentationId.Of(member);

    public byte NullableContextOf(Member member) => member.Owner == Type ? _nullableContext : member.Owner.NullableContext;

    public DocComment DocsOf(Member member, string documentationId) => Module.Docs?.Find(member, documentationId) ?? DocComment.Empty;

    /// <summary>The type that a method of a C# 14 extension block extends.</summary>
    public TypeSig? ExtensionReceiverOf(MethodMember method)
    {
        if (!Attributes.Has(KnownAttribute.Extension))
        {
            return null;
        }

        _extensionReceivers ??= ExtensionBlocks.ReceiversIn(Type);
        return _extensionReceivers.GetValueOrDefault(DocumentationId.SlotOf(method));
    }

    public Tags OriginTags(Supertype? from) => from is null
        ? Tags.None
        : Tags.None.With(Tag.InheritedFrom, TypeAlias.Of(from.Signature, Generics));

    /// <summary>A static member of a generic base class needs that class's type arguments: there is no instance to give them.</summary>
    public static string[] InheritedTypeParameters(Member member, Supertype? from) =>
        from is not null && member.IsStatic ? Array.ConvertAll(member.Owner.ReadTypeParameterNames(), Identifier.From) : [];
}
