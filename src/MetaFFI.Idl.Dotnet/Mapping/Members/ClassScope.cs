using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Documentation;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Members;

/// <summary>What the classes of one module share. <c>Docs</c> is null where documentation is not read.</summary>
internal sealed record ModuleScope(
    TypeMapper Types, TypeHierarchy Hierarchy, DocLookup? Docs, ModuleNotes Notes, ExtractionOptions Options);

/// <summary>What the members of one class share.</summary>
internal sealed class ClassScope
{
    private Dictionary<string, ExtensionBlock>? _extensionBlocks;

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
        NullableContext = Attributes.NullableContext ?? (type.Enclosing as DefinedType)?.NullableContext ?? 0;
    }

    public DefinedType Type { get; }

    public string Id { get; }

    public AttributeSet Attributes { get; }

    public byte NullableContext { get; }

    public ModuleScope Module { get; }

    public GenericScope Generics { get; }

    public EntityPath Path { get; }

    public IdlArgument Instance { get; }

    /// <summary>Whether it, or a class around it, is deprecated or experimental.</summary>
    public Tags Status => field ??= CommonTags.Status(Type);

    /// <summary>A path names the class that declares the member, so that it binds without a search.</summary>
    public EntityPath PathOf(Member member) => member.Owner == Type ? Path : EntityPaths.Of(member.Owner);

    public string IdOf(Member member) => member.Owner == Type ? DocumentationId.Of(member, Id) : DocumentationId.Of(member);

    public byte NullableContextOf(Member member) => member.Owner == Type ? NullableContext : member.Owner.NullableContext;

    /// <summary>Null without the option <c>attributes</c>.</summary>
    public string? AttributesOf(MetadataModule module, EntityHandle entity, EntityHandle another = default) =>
        Module.Options.Attributes ? AttributeText.Of(module, entity, another) : null;

    public DocComment DocsOf(Member member, string documentationId) => Module.Docs?.Find(member, documentationId) ?? DocComment.Empty;

    /// <summary>An extension block documents its receiver once, for all its members.</summary>
    public DocComment WithReceiver(DocComment docs, MethodMember method)
    {
        if (Module.Docs is null || ExtensionBlockOf(method) is not { Marker: var marker })
        {
            return docs;
        }

        IReadOnlyDictionary<string, string> ofBlock = Module.Docs.Find(marker, DocumentationId.Of(marker)).Parameters;
        return docs with { Parameters = docs.Parameters.UnionBy(ofBlock, parameter => parameter.Key).ToDictionary() };
    }

    /// <summary>Null unless the method implements a member of a C# 14 extension block.</summary>
    public ExtensionBlock? ExtensionBlockOf(MethodMember method)
    {
        if (!Attributes.Has(KnownAttribute.Extension))
        {
            return null;
        }

        _extensionBlocks ??= ExtensionBlocks.In(Type);
        return _extensionBlocks.Count == 0 ? null : _extensionBlocks.GetValueOrDefault(DocumentationId.SlotOf(method));
    }

    public Tags OriginTags(Supertype? from) => from is null
        ? Tags.None
        : Tags.None.With(Tag.InheritedFrom, TypeAlias.Of(from.Signature, Generics));

    /// <summary>A static member of a generic base class needs that class's type arguments: there is no instance to give them.</summary>
    public static string[] InheritedTypeParameters(Member member, Supertype? from) =>
        from is not null && member.IsStatic ? Array.ConvertAll(member.Owner.ReadTypeParameterNames(), Identifier.From) : [];
}
