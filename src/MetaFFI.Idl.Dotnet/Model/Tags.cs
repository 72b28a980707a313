namespace MetaFFI.Idl.Dotnet.Model;

/// <summary>Each is written as its name in snake case. These names are part of the format.</summary>
internal enum Tag : byte
{
    Abstract,
    Assembly,
    Async,
    BaseType,
    ByRef,
    Callable,
    Const,
    Default,
    Deprecated,
    Disposable,
    DocId,
    Enum,
    Event,
    Experimental,
    Extension,
    Flags,
    GenericParameters,
    Host,
    Implicit,
    Indexer,
    InheritedFrom,
    InitOnly,
    Interfaces,
    Kind,
    Namespace,
    NativeExport,
    NativeLibrary,
    NativeSymbol,
    Nullable,
    Omitted,
    Operator,
    Pure,
    Readonly,
    Rectangular,
    ReferenceAssembly,
    References,
    Required,
    Sealed,
    Static,
    TargetFramework,
    Unbindable,
    Unresolved,
    Value,
    Varargs,
    Version,
    Virtual,
    Warnings,
}

/// <summary>An immutable list of tags, linked from the last to the first. Most are empty, and that costs nothing.</summary>
internal sealed class Tags
{
    public static readonly Tags None = new(null, default, "");

    private Tags(Tags? earlier, Tag key, string value) => (Earlier, Key, Value) = (earlier, key, value);

    /// <summary>Null for <see cref="None"/> alone.</summary>
    public Tags? Earlier { get; }

    public Tag Key { get; }

    public string Value { get; }

    public string? this[Tag key] => Earlier is null ? null : Key == key ? Value : Earlier[key];

    public bool Has(Tag key) => this[key] is not null;

    public Tags With(Tag key, string? value) => string.IsNullOrEmpty(value) ? this : new Tags(this, key, value);

    public Tags With(Tag flag, bool isSet) => isSet ? new Tags(this, flag, "true") : this;

    public Tags WithList(Tag key, IEnumerable<string> values) => With(key, string.Join(';', values));

    public Tags WithMissing(Tags more) =>
        more.Earlier is null ? this : WithMissing(more.Earlier).With(more.Key, Has(more.Key) ? null : more.Value);

    public Tags With(Tags more) =>
        more.Earlier is null ? this : Earlier is null ? more : new Tags(With(more.Earlier), more.Key, more.Value);
}
