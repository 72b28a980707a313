using System.Collections.Concurrent;

namespace MetaFFI.Idl.Dotnet.Tests.Support;

public static class Extract
{
    private static readonly ConcurrentDictionary<(string, string), Lazy<IdlJson>> Cache = new();

    public static IdlJson Fixtures => Sample("CSharp");

    /// <summary>One of <see cref="Samples"/>, extracted once for all tests.</summary>
    public static IdlJson Sample(string name, string options = "") => Cache.GetOrAdd((name, options), _ => new(() => From(Samples.PathOf(name), options))).Value;

    /// <summary>With only these environment variables changed, and only for this call.</summary>
    public static IdlJson From(string input, string options = "", params (string Name, string? Value)[] environment) =>
        Run(new Extraction(input, ExtractionOptions.Parse(options))
        {
            Environment = name => environment.Any(variable => variable.Name == name) ? environment.Last(variable => variable.Name == name).Value : name.StartsWith("DOTNET_ROOT_", StringComparison.Ordinal) ? null // The test runner sets one for itself.
                : Environment.GetEnvironmentVariable(name),
        });

    public static IdlJson From(byte[] content, string options = "") => IdlJson.Parse(IdlExtractor.Extract(content, "memory.dll", ExtractionOptions.Parse(options)));

    public static string ErrorOf(string input, string options = "", params (string Name, string? Value)[] environment) =>
        Assert.Throws<ExtractionException>(() => From(input, options, environment)).Message;

    internal static IdlJson Run(Extraction extraction)
    {
        using var output = new MemoryStream();
        extraction.WriteTo(output);
        return IdlJson.Parse(output.ToArray());
    }
}
