using System.Text.Json;
using Json.Schema;

namespace MetaFFI.Idl.Dotnet.Tests.Support;

public static class Schemas
{
    private static readonly Lock OneAtATime = new();

    public static JsonSchema Ours { get; } = JsonSchema.FromFile(Path.Join(Places.Root, "schemas/schema.json"));

    /// <summary>Where the JSON breaks the schema; empty if it is valid.</summary>
    public static string[] Violations(this JsonSchema schema, byte[] json)
    {
        using var document = JsonDocument.Parse(json);
        lock (OneAtATime)
        {
            // The detailed result is slow, so it is made only for a failure.
            return schema.Evaluate(document).IsValid ? [] : [.. schema.Evaluate(document, new EvaluationOptions { OutputFormat = OutputFormat.List }).Details
                .Where(detail => detail.HasErrors).Select(detail => $"{detail.InstanceLocation}: {string.Join("; ", detail.Errors!.Values)}").DefaultIfEmpty("invalid")];
        }
    }
}
