using System.Globalization;

namespace MetaFFI.Idl.Dotnet;

/// <summary>Reads options from text, for the environment variable and the command line alike.</summary>
internal static class OptionsParser
{
    private const string Keys =
        "layout, include, exclude, framework, references, docs, inherited, delegates, output_limit, host, protected, attributes";
    private const string WithInherited = "inherited=true";
    private const string WithProtected = "protected=true";
    private const string WithAttributes = "attributes=true";
    private const string WithCallables = "delegates=callable";
    private const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;

    private static readonly (string Name, IdlHost Value)[] Hosts =
        [("python3", IdlHost.Python3), ("jvm", IdlHost.Jvm), ("go", IdlHost.Go), ("cpp", IdlHost.Cpp)];

    public static ExtractionOptions FromEnvironment()
    {
        try
        {
            return Parse(Environment.GetEnvironmentVariable(ExtractionOptions.EnvironmentVariable) ?? "");
        }
        catch (ExtractionException error)
        {
            throw ExtractionException.For(ExtractionOptions.EnvironmentVariable, error.Message, error);
        }
    }

    public static ExtractionOptions Parse(string text) => text.Split(',', Tidy).Aggregate(new ExtractionOptions(), (options, pair) =>
        pair.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value]
            ? Set(options, key, value)
            : throw new ExtractionException(
                $"option '{pair}' is not of the form key=value (the items of a list are joined by ';'); the options are {Keys}"));

    /// <summary>A list grows each time it is set; any other option takes the last value.</summary>
    public static ExtractionOptions Set(ExtractionOptions options, string key, string value) => key.ToLowerInvariant() switch
    {
        "layout" => options with { Layout = Choose(key, value, ("classes", IdlLayout.Classes), ("flat", IdlLayout.Flat)) },
        "include" => options with { Include = [.. options.Include, .. Items(key, value)] },
        "exclude" => options with { Exclude = [.. options.Exclude, .. Items(key, value)] },
        "framework" => options with { Framework = value.Length > 0 ? value : throw NoValue(key) },
        "references" => options with { References = [.. options.References, .. Items(key, value)] },
        "docs" => options with { Docs = Choose(key, value, ("true", true), ("false", false)) },
        "inherited" => options with { Inherited = Choose(key, value, ("true", true), ("false", false)) },
        "protected" => options with { Protected = Choose(key, value, ("true", true), ("false", false)) },
        "attributes" => options with { Attributes = Choose(key, value, ("true", true), ("false", false)) },
        "delegates" =>
            options with { Delegates = Choose(key, value, ("handle", DelegateMapping.Handle), ("callable", DelegateMapping.Callable)) },
        "host" => options with { Host = Choose(key, value, Hosts) },
        "output_limit" => options with { OutputLimit = ByteCount(key, value) },
        _ => throw new ExtractionException($"unknown option '{key}'; the options are {Keys}"),
    };

    /// <summary>Those that are set and add to what a class holds, as the module's tag <c>options</c> has them.</summary>
    public static IEnumerable<string> Recorded(ExtractionOptions options) => new[]
    {
        options.Inherited ? WithInherited : null,
        options.Protected ? WithProtected : null,
        options.Attributes ? WithAttributes : null,
        options.Delegates == DelegateMapping.Callable ? WithCallables : null,
    }.OfType<string>();

    /// <summary>Sets those of <see cref="Recorded"/> as a module's tag has them.</summary>
    public static ExtractionOptions WithRecorded(ExtractionOptions options, string[] recorded) => options with
    {
        Inherited = recorded.Contains(WithInherited),
        Protected = recorded.Contains(WithProtected),
        Attributes = recorded.Contains(WithAttributes),
        Delegates = recorded.Contains(WithCallables) ? DelegateMapping.Callable : DelegateMapping.Handle,
    };

    private static long ByteCount(string key, string value)
    {
        string digits = value.TrimEnd([.. "KMGBkmgb "]);
        long unit = value[digits.Length..].Trim().ToUpperInvariant() switch
        {
            "" or "B" => 1,
            "K" or "KB" => 1000,
            "M" or "MB" => 1_000_000,
            "G" or "GB" => 1_000_000_000,
            _ => 0,
        };
        return long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out long count) && count > 0 && unit > 0
            ? Math.Min(count, long.MaxValue / unit) * unit
            : throw new ExtractionException(
                $"unknown value '{value}' for option '{key}'; give a number of bytes, such as 900000000 or 900MB");
    }

    private static string[] Items(string key, string value) => value.Split(';', Tidy) is { Length: > 0 } items ? items : throw NoValue(key);

    private static ExtractionException NoValue(string key) => new($"option '{key}' has no value");

    private static T Choose<T>(string key, string value, params (string Name, T Value)[] choices) =>
        Array.FindIndex(choices, choice => choice.Name.Equals(value, StringComparison.OrdinalIgnoreCase)) is var index and >= 0
            ? choices[index].Value
            : throw new ExtractionException(
                $"unknown value '{value}' for option '{key}'; the values are {string.Join(", ", choices.Select(choice => choice.Name))}");
}
