namespace MetaFFI.Idl.Dotnet;

/// <summary>How the IDL is arranged.</summary>
public enum IdlLayout
{
    /// <summary>A class for each type, as in MetaFFI's reference.</summary>
    Classes,

    /// <summary>Only functions and globals, which MetaFFI's Python, Java and Go generators all turn into working stubs.</summary>
    Flat,
}

/// <summary>The MetaFFI type of a delegate.</summary>
public enum DelegateMapping
{
    /// <summary><c>handle</c>, with the tag <c>callable</c>.</summary>
    Handle,

    /// <summary><c>callable</c>, which MetaFFI's runtime knows and its schema does not.</summary>
    Callable,
}

/// <summary>The language whose stubs the IDL is for.</summary>
public enum IdlHost
{
    /// <summary>Any, or none.</summary>
    None,

    /// <summary>Python 3.</summary>
    Python3,

    /// <summary>Java, and the other languages of the JVM.</summary>
    Jvm,

    /// <summary>Go.</summary>
    Go,

    /// <summary>C++.</summary>
    Cpp,
}

/// <summary>What to extract, and how.</summary>
public sealed record ExtractionOptions
{
    /// <summary>The environment variable from which the plugin reads its options at each call.</summary>
    public const string EnvironmentVariable = "METAFFI_IDL_DOTNET_OPTIONS";

    private readonly Remark _layoutWasSet;

    /// <summary>How the IDL is arranged.</summary>
    public IdlLayout Layout
    {
        get => Host != IdlHost.None && !_layoutWasSet.IsTrue ? IdlLayout.Flat : field;
        init
        {
            field = value;
            _layoutWasSet = new Remark(true);
        }
    }

    /// <summary>Fits the flat layout to one language's stubs, and adds the module Dotnet. It cannot go with the class layout.</summary>
    public IdlHost Host { get; init; }

    /// <summary>Wildcards over the full names of the types or members to keep. Empty keeps all.</summary>
    public IReadOnlyList<string> Include { get; init; } = [];

    /// <summary>Wildcards over the full names of the types or members to leave out.</summary>
    public IReadOnlyList<string> Exclude { get; init; } = [];

    /// <summary>The target framework to take from a package or a build folder, such as <c>net8.0</c>. Null takes the best.</summary>
    public string? Framework { get; init; }

    /// <summary>More folders to look for dependencies in.</summary>
    public IReadOnlyList<string> References { get; init; } = [];

    /// <summary>Whether XML documentation is read. It is by default.</summary>
    public bool Docs { get; init; } = true;

    /// <summary>Whether classes also get the public members of their base types.</summary>
    public bool Inherited { get; init; }

    /// <summary>Whether classes also get the members and nested types that only a subclass sees.</summary>
    public bool Protected { get; init; }

    /// <summary>Whether the attributes that have no tag of their own are listed, as C# writes them.</summary>
    public bool Attributes { get; init; }

    /// <summary>The MetaFFI type of a delegate.</summary>
    public DelegateMapping Delegates { get; init; }

    /// <summary>The most bytes of IDL to write, up to 2,000,000,000. Null gives a limit that grows with the input.</summary>
    public long? OutputLimit { get; init; }

    /// <summary>Reads options in MetaFFI's form: <c>key=value,key=value</c>, with <c>;</c> between the items of a list.</summary>
    /// <param name="text">The options. Null or empty gives the defaults.</param>
    /// <exception cref="ExtractionException">A key or a value is unknown.</exception>
    public static ExtractionOptions Parse(string? text) => OptionsParser.Parse(text ?? "").Checked();

    internal bool NamesLayoutOrHost => _layoutWasSet.IsTrue || Host != IdlHost.None;

    internal ExtractionOptions Checked() => Host != IdlHost.None && Layout == IdlLayout.Classes
        ? throw new ExtractionException("option 'host' cannot go with layout=classes: it fits the flat layout to a language")
        : this;

    /// <summary>Is no part of the options' equality: to name the default layout is the same as not to.</summary>
    private readonly record struct Remark(bool IsTrue)
    {
        public bool Equals(Remark other) => true;

        public override int GetHashCode() => 0;
    }
}
