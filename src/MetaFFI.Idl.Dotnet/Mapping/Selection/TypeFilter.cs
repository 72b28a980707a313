using System.IO.Enumeration;
using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Mapping.Selection;

/// <summary>One wildcard of <c>include</c> or <c>exclude</c>. It remembers whether it ever matched.</summary>
internal sealed class NamePattern(string option, string text)
{
    private readonly string _pattern = text.Replace('+', '.');

    public bool HasMatched { get; private set; }

    public override string ToString() => $"{option}={text}";

    public bool Matches(IEnumerable<string> names)
    {
        bool matches = names.Any(name => FileSystemName.MatchesSimpleExpression(_pattern, name, ignoreCase: false));
        if (matches)
        {
            HasMatched = true;
        }

        return matches;
    }

    /// <summary>False only where no name that starts so can match, which spares reading most types' members.</summary>
    public bool MayMatchBelow(string typeName)
    {
        ReadOnlySpan<char> literal =
            _pattern.AsSpan(0, _pattern.AsSpan().IndexOfAny('*', '?', '\\') is var wildcard and >= 0 ? wildcard : _pattern.Length);
        return literal.StartsWith(typeName) || typeName.AsSpan().StartsWith(literal);
    }
}

/// <summary>A type, whether it is kept, and if only some of its members may be, which.</summary>
internal readonly record struct SelectedType(DefinedType Type, bool IsKept, MemberFilter? Members);

/// <summary>Applies <c>include</c> and <c>exclude</c>. What holds for a type holds for its members and nested types.</summary>
internal sealed class TypeFilter(ExtractionOptions options)
{
    private readonly NamePattern[] _includes = [.. options.Include.Select(text => new NamePattern("include", text))];
    private readonly NamePattern[] _excludes = [.. options.Exclude.Select(text => new NamePattern("exclude", text))];

    public bool IsActive => _includes.Length + _excludes.Length > 0;

    public SelectedType Select(DefinedType type, TypeHierarchy hierarchy)
    {
        if (!IsActive)
        {
            return new SelectedType(type, IsKept: true, Members: null);
        }

        (MemberFilter members, bool isIncluded, bool isExcluded) = Match([.. Enclosing(type).Select(NamesOf)]);
        bool keepsAMember = members.HasPatterns && members.KeepsAny(new ClassPlan(type, type.Name, hierarchy, options.Inherited));
        return new SelectedType(type, !isExcluded && (isIncluded || keepsAMember), members.HasPatterns ? members : null);
    }

    /// <summary><paramref name="nesting"/> has the names of each type around it, and last its own.</summary>
    public (MemberFilter Members, bool IsIncluded, bool IsExcluded) Match(string[][] nesting)
    {
        string[] names = nesting[^1];
        string[] withEnclosing = [.. nesting.SelectMany(each => each)];
        bool isIncluded = AnyMatches(_includes, withEnclosing) || _includes.Length == 0;
        return (new MemberFilter(names, isIncluded, Below(_includes), Below(_excludes)), isIncluded, AnyMatches(_excludes, withEnclosing));

        NamePattern[] Below(NamePattern[] patterns) => Array.FindAll(patterns, pattern => names.Any(pattern.MayMatchBelow));
    }

    /// <summary>Call after <see cref="Select"/> has seen every type.</summary>
    public void ThrowIfAnyMatchedNothing(string inputPath)
    {
        if (string.Join(", ", _includes.Concat(_excludes).Where(pattern => !pattern.HasMatched)) is { Length: > 0 } unmatched)
        {
            throw ExtractionException.For(
                inputPath,
                $"{unmatched} matches nothing; a pattern is held to full names, such as System.Math, System.Math.Sqrt or System.IO.*");
        }
    }

    /// <summary>Tries every pattern, so that each learns whether it matches.</summary>
    internal static bool AnyMatches(NamePattern[] patterns, string[] names) =>
        patterns.Aggregate(false, (found, pattern) => pattern.Matches(names) || found);

    private static string[] NamesOf(NamedType type) =>
        type.TotalArity == 0 ? [type.DottedName] : [type.DottedName, DocumentationId.NameOf(type)];

    private static IEnumerable<NamedType> Enclosing(NamedType type) =>
        type.Enclosing is null ? [type] : Enclosing(type.Enclosing).Append(type);
}
