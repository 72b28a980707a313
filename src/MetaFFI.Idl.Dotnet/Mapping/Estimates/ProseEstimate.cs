using System.Reflection.Metadata;
using System.Runtime.CompilerServices;
using MetaFFI.Idl.Dotnet.Documentation;
using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Mapping.Estimates;

/// <summary>A lower bound on comments and deprecation messages. <c>docs</c> is null where documentation is not read.</summary>
internal sealed class ProseEstimate(DocLookup? docs)
{
    /// <summary>Longer than the compiler's own messages, which are left out.</summary>
    private const int UncountedMessageBytes = 128;

    private const int ShortText = 1024;

    private readonly ConditionalWeakTable<string, StrongBox<int>> _lengths = [];
    private readonly Dictionary<MetadataModule, bool> _hasLongMessage = [];

    public long Of(DefinedType type) => Of(type.Attributes) + (docs is null ? 0 : OfText(docs.Find(type, DocumentationId.Of(type))));

    /// <summary>A large class is costly to read a second time, so it is read only if there may be something to count.</summary>
    public long OfMembers(DefinedType type) => docs?.HasFileFor(type) == true || MayHaveLongMessage(type.Module) ? ClassPlan.Declared(type).Sum(Of) : 0;

    public long Of(Member member)
    {
        DocComment comment = docs?.Find(member, DocumentationId.Of(member)) ?? DocComment.Empty;
        return Of(member.ReadAttributes()) + (comment.SaysAnything ? OfText(comment) + OfArguments(member, comment) : 0);
    }

    private static int Of(in AttributeSet attributes) => Math.Max(0, attributes.MeasureString(KnownAttribute.Obsolete) - UncountedMessageBytes);

    private bool MayHaveLongMessage(MetadataModule module)
    {
        // True stays if the search meets damage, so it is never repeated.
        if (_hasLongMessage.TryAdd(module, true))
        {
            MetadataReader reader = module.Reader;
            _hasLongMessage[module] = reader.CustomAttributes.Select(reader.GetCustomAttribute).Any(attribute =>
                reader.GetBlobReader(attribute.Value).Length > UncountedMessageBytes && module.Attributes.Classify(attribute.Constructor).Kind == KnownAttribute.Obsolete);
        }

        return _hasLongMessage[module];
    }

    private long OfText(DocComment comment) => LengthOf(comment.Summary) + LengthOf(comment.Remarks);

    private long OfArguments(Member member, DocComment comment) => member switch
    {
        FieldMember or PropertyMember { HasParameters: false } => LengthOf(comment.OfValue),
        MethodMember method => method.ReadParameters().Skip(1).Sum(row => LengthOf(comment.OfParameter(row.Name)))
            + (method.ReadSignature().ReturnType.Referent.Known == KnownType.Void ? 0 : LengthOf(comment.OfResult)),
        _ => 0,
    };

    /// <summary>As one line, which is the shortest way that a comment is written.</summary>
    private long LengthOf(string text) => text.Length <= ShortText
        ? CommentText.Line(text).Length
        : _lengths.GetValue(text, static each => new(CommentText.Line(each).Length)).Value;
}
