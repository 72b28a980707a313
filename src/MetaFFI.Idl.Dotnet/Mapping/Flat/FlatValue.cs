using MetaFFI.Idl.Dotnet.Mapping.Members;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>A field or property with the accessors that can be bound. Its getter and its setter share one mapping of it.</summary>
internal sealed class FlatValue(ValueSlot slot, bool hasGetter, bool hasSetter)
{
    /// <summary>All of a class's getters are written before its setters, so only what is small may wait.</summary>
    private const int MostCharactersKept = 16 << 10;

    private IdlField? _waiting;

    public ValueSlot Slot => slot;

    public bool HasGetter => hasGetter;

    public IdlField MapGlobal(ClassScope scope)
    {
        IdlField field = MemberMapper.Map(scope, slot);
        return new IdlField(field.Value, hasGetter ? field.Getter : null, hasSetter ? field.Setter : null);
    }

    /// <summary>With no field to carry them, the accessor takes its comments, its attributes and its ID.</summary>
    public IdlFunction MapAccessor(ClassScope scope, bool isSetter)
    {
        IdlField field = _waiting ?? MemberMapper.Map(scope, slot);
        IdlFunction accessor = (isSetter ? field.Setter : field.Getter) ?? throw new InvalidOperationException("The accessor is gone.");
        int size =
            field.Value.Comment.Length + field.Value.Type.Alias.Length + (accessor.ReturnValues.FirstOrDefault()?.Comment.Length ?? 0);
        _waiting = !isSetter && hasSetter && size <= MostCharactersKept ? field : null;
        Tags ofField = field.Value.Tags;
        string? attributes = ofField[Tag.Attributes] is { } own ? $"{own}\n{accessor.Tags[Tag.Attributes]}".TrimEnd() : null;
        Tags tags = Tags.None.With(Tag.DocId, ofField[Tag.DocId]).With(Tag.Attributes, attributes);
        tags = (attributes is null ? tags.With(accessor.Tags) : tags.WithMissing(accessor.Tags))
            .With(Tag.Exceptions, ofField[Tag.Exceptions])
            .With(Tag.Example, ofField[Tag.Example]);
        return accessor with { Comment = field.Value.Comment, Tags = tags };
    }
}
