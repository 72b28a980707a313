namespace MetaFFI.Idl.Dotnet.Documentation;

/// <summary>One entity's documentation as plain text. A missing part is empty.</summary>
internal sealed record DocComment(
    string Summary, string Remarks, string Returns, string Value, IReadOnlyDictionary<string, string> Parameters)
{
    /// <summary>Stands in a part's text where an <c>inheritdoc</c> did. No XML can hold it.</summary>
    public const string InheritedPart = "\0";

    public static readonly IReadOnlyDictionary<string, string> NoParameters = new Dictionary<string, string>();
    public static readonly DocComment Empty = new("", "", "", "", NoParameters);

    /// <summary>Whether an <c>inheritdoc</c> stands for all the parts that are missing.</summary>
    public bool InheritsMissingParts { get; init; }

    /// <summary>Whether there is any <c>inheritdoc</c> still to follow.</summary>
    public bool Inherits { get; init; }

    /// <summary>The documentation ID that <c>inheritdoc</c> names, if it names one.</summary>
    public string? InheritsFrom { get; init; }

    public string Text => Summary.Length == 0 || Remarks.Length == 0 ? Summary + Remarks : $"{Summary}\n\n{Remarks}";

    /// <summary>For a method's result. People write <c>returns</c> and <c>value</c> for each other.</summary>
    public string OfResult => Returns.Length > 0 ? Returns : Value;

    /// <summary>For the value of a field or property.</summary>
    public string OfValue => Value.Length > 0 ? Value : Returns;

    public bool SaysAnything => Summary.Length + Remarks.Length + Returns.Length + Value.Length + Parameters.Count > 0;

    public string OfParameter(string? name) => name is not null && Parameters.TryGetValue(name, out string? text) ? text : "";

    /// <summary>Fills in what this comment inherits.</summary>
    public DocComment Inheriting(DocComment source) => new(
        Merge(Summary, source.Summary),
        Merge(Remarks, source.Remarks),
        Merge(Returns, source.Returns),
        Merge(Value, source.Value),
        Parameters.Keys.Union(source.Parameters.Keys)
            .ToDictionary(name => name, name => Merge(OfParameter(name), source.OfParameter(name))));

    private string Merge(string own, string inherited)
    {
        // Only the first mark is filled: text that doubled at each step of a chain would have no bound.
        string[] around = own.Split(InheritedPart, 2);
        return around switch
        {
            [""] when InheritsMissingParts => inherited,
            [var before, var after] => (before + inherited + after.Replace(InheritedPart, "", StringComparison.Ordinal)).Trim(),
            _ => own,
        };
    }
}
