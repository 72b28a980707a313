using System.Collections.Concurrent;
using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Documentation;

/// <summary>Gives the comments of one module's types and members, following <c>inheritdoc</c> across assemblies.</summary>
internal sealed class DocLookup(DocFiles files, TypeHierarchy hierarchy, CrefResolver crefs, OtherCompilers others, ModuleNotes notes)
{
    private readonly ConcurrentDictionary<DocFile, bool> _reported = new();

    public DocComment Find(DefinedType type, string documentationId) => Find(new DocTarget(type, null, documentationId));

    public DocComment Find(Member member, string documentationId)
    {
        DocComment own = Find(new DocTarget(member.Owner, member, documentationId));
        bool isDelegateCall = member.Name is "Invoke" or "BeginInvoke" or "EndInvoke" && member.Owner.Shape.Kind == TypeKind.Delegate;
        if (own.SaysAnything || !isDelegateCall)
        {
            return own;
        }

        // A delegate's parameters and result are documented on its type.
        DocComment ofType = Find(member.Owner, DocumentationId.Of(member.Owner));
        return member.Name == "Invoke" ? ofType with { TypeParameters = [] }
            : DocComment.Empty with { Parameters = ofType.Parameters, Returns = member.Name == "EndInvoke" ? ofType.Returns : "" };
    }

    /// <summary>Passes on what is wrong with the module's own file, even if no comment is ever asked for.</summary>
    public void ReportProblemsOf(MetadataModule module) => Report(files.Of(module));

    private static DocComment WithParametersOf(Member? heir, Member? source, DocComment comment)
    {
        // An override may name its parameters differently, so they are matched by position.
        bool namesAny = comment.Parameters.Count + comment.TypeParameters.Count > 0;
        if (!namesAny || MethodOf(heir) is not { } to || MethodOf(source) is not { } from)
        {
            return comment;
        }

        var renamed = new Dictionary<string, string>();
        foreach ((ParameterRow own, ParameterRow inherited) in to.ReadParameters().Zip(from.ReadParameters()))
        {
            renamed.TryAdd(own.Name ?? "", comment.OfParameter(inherited.Name));
        }

        IEnumerable<NamedText> typeParameters = to.ReadTypeParameterNames().Zip(from.ReadTypeParameterNames())
            .Join(comment.TypeParameters, pair => pair.Second, part => part.Name, (pair, part) => part with { Name = pair.First });
        return comment with { Parameters = renamed, TypeParameters = [.. typeParameters] };
    }

    private static MethodMember? MethodOf(Member? member) => member as MethodMember ?? (member as PropertyMember)?.AnyAccessor;

    private DocComment Find(DocTarget target)
    {
        int hopsLeft = Limits.InheritDocHops;
        return Find(target, path: null, target.Id, ref hopsLeft) ?? DocComment.Empty;
    }

    private DocComment? Find(DocTarget target, string? path, string startId, ref int hopsLeft)
    {
        DocComment? comment = Read(target, path);
        if (comment is not { Inheritances.Count: > 0 })
        {
            return comment;
        }

        // One budget for the whole search cuts cycles, and branches that meet again.
        DocComment[] nothing = [.. comment.Inheritances.Select(_ => DocComment.Empty)];
        if (hopsLeft-- <= 0)
        {
            notes.Warn($"inheritdoc of {startId} was cut: {LimitExceededException.ForChain("it", Limits.InheritDocHops).Message}");
            return comment.Inheriting(nothing);
        }

        try
        {
            var sources = new DocComment[nothing.Length];
            foreach ((int index, Inheritance each) in comment.Inheritances.Index())
            {
                sources[index] = Follow(target, each.IsInline ? each : each with { Path = each.Path ?? path }, startId, ref hopsLeft);
            }

            return comment.Inheriting(sources);
        }
        catch (Exception error) when (Damage.Is(error))
        {
            notes.Warn($"inheritdoc of {startId} could not be followed: {error.Message}");
            return comment.Inheriting(nothing);
        }
    }

    private DocComment? Read(DocTarget target, string? path)
    {
        DocFile? file = Report(files.Of(target.Type));
        DocComment? comment = file?.Find(target.Id, path, notes);
        if (file is null || comment is { SaysAnything: true } or { Inheritances.Count: > 0 } || target.Member is null)
        {
            return comment;
        }

        return others.InFSharp(target.Member) is { Length: > 0 } otherIds ? FirstIn(file, otherIds, path) : comment;
    }

    private DocComment? FirstIn(DocFile file, string[] ids, string? path) =>
        ids.Select(id => file.Find(id, path, notes)).FirstOrDefault(comment => comment is { SaysAnything: true });

    private DocComment Follow(DocTarget heir, Inheritance inheritance, string startId, ref int hopsLeft)
    {
        foreach (DocTarget source in inheritance.Cref is { } cref ? crefs.Resolve(cref, heir.Type) : Ancestors(heir))
        {
            if (Find(source, inheritance.Path, startId, ref hopsLeft) is { SaysAnything: true } inherited)
            {
                return inheritance is { Cref: null, Path: null } ? WithParametersOf(heir.Member, source.Member, inherited) : inherited;
            }
        }

        return DocComment.Empty;
    }

    private IEnumerable<DocTarget> Ancestors(DocTarget heir)
    {
        // System.Object's text would be wrong for any type that only means to inherit its interface's.
        bool canOverrideObject = heir.Member is MethodMember { IsConstructor: false };
        IEnumerable<Supertype> bases = TypeHierarchy.BaseTypesOf(heir.Type)
            .Where(each => canOverrideObject || each.Type.Known is not (KnownType.Object or KnownType.ValueType or KnownType.Enum));
        foreach (Supertype supertype in bases.Concat(TypeHierarchy.InterfacesOf(heir.Type)))
        {
            if (heir.Member is null)
            {
                yield return new DocTarget(supertype.Type, null, DocumentationId.Of(supertype.Type));
            }
            else if (hierarchy.FindCounterpart(supertype, heir.Member) is { } counterpart)
            {
                yield return new DocTarget(supertype.Type, counterpart, DocumentationId.Of(counterpart));
            }
            else if (heir.Member is MethodMember { IsConstructor: true })
            {
                // An abstract class's constructor is mostly protected, and so not among its public members.
                yield return new DocTarget(supertype.Type, null, DocumentationId.Of(heir.Member, DocumentationId.Of(supertype.Type)));
            }
        }
    }

    private DocFile? Report(DocFile? file)
    {
        if (file is { Warnings.Count: > 0 } && _reported.TryAdd(file, true))
        {
            foreach (string warning in file.Warnings)
            {
                notes.Warn(warning);
            }
        }

        return file;
    }
}
