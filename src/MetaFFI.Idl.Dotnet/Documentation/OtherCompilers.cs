using System.Buffers;
using System.Collections.Concurrent;
using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Documentation;

/// <summary>How F# and C++/CLI spell documentation IDs, where that is not as C# does.</summary>
internal sealed class OtherCompilers
{
    /// <summary>F# gives an inline function a twin with this suffix and more parameters, and documents the twin's signature.</summary>
    private const string Witness = "$W";

    private static readonly SearchValues<byte> NameEnds = SearchValues.Create("!|*@[,)}"u8);

    private readonly ConcurrentDictionary<MetadataModule, bool> _isFSharp = new();
    private readonly ConcurrentDictionary<DefinedType, ILookup<string, MethodMember>> _witnesses = new();

    /// <summary>C++/CLI writes modifiers (<c>!IsConst</c>) and the arity of a constructed type. Null for an ID that has neither.</summary>
    public static byte[]? FromCpp(ReadOnlySpan<byte> id)
    {
        int parameters = id.IndexOf((byte)'(');
        if (parameters < 0 || !id[parameters..].ContainsAny("!|`"u8))
        {
            return null;
        }

        List<byte> plain = [.. id[..parameters]];
        for (ReadOnlySpan<byte> rest = id[parameters..]; !rest.IsEmpty;)
        {
            int dropped = LengthOfAddition(rest);
            plain.AddRange(dropped > 0 ? [] : rest[..1]);
            rest = rest[Math.Max(dropped, 1)..];
        }

        return plain.Count < id.Length ? [.. plain] : null;
    }

    /// <summary>The IDs under which F# may have written the member's comment. None for another compiler's assembly.</summary>
    public string[] InFSharp(Member member)
    {
        if (!_isFSharp.GetOrAdd(member.Module, IsFSharp))
        {
            return [];
        }

        string owner = DocumentationId.NameOf(member.Owner);
        string name = $"{owner}.{member.Name}";
        return member switch
        {
            FieldMember => [$"P:{name}"],
            MethodMember { IsStatic: true, Name: ['N', 'e', 'w', .. var unionCase] } method => [IdOf(method), $"T:{owner}.{unionCase}"],
            MethodMember method => [IdOf(method), .. TwinsOf(method).Select(IdOf)],
            PropertyMember { HasParameters: true } indexer => [$"P:{name}{SignatureText.FSharp(indexer.ReadSignature())}"],
            PropertyMember property => [$"P:{name}{AsSetter(property)}", $"F:{name}@", .. property.IsStatic ? [$"T:{name}"] : (string[])[]],
            _ => [],
        };
    }

    private static int LengthOfAddition(ReadOnlySpan<byte> text) => text switch
    {
        [(byte)'!' or (byte)'|', .. var modifier] => 1 + (modifier.IndexOfAny(NameEnds) is var end and >= 0 ? end : modifier.Length),
        [(byte)'`', .. var arity] when arity.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is var end and > 0 && arity[end] == '{'
            => 1 + end,
        _ => 0,
    };

    private static bool IsFSharp(MetadataModule module) =>
        module.AssemblyName == "FSharp.Core" || module.Reader.AssemblyReferences.Any(
            reference => module.Reader.StringComparer.Equals(module.Reader.GetAssemblyReference(reference).Name, "FSharp.Core"));

    private static string IdOf(MethodMember method)
    {
        string name = method.IsConstructor ? "#ctor" : method.Name.Replace(Witness, "", StringComparison.Ordinal);
        return $"M:{DocumentationId.NameOf(method.Owner)}.{name}{SignatureText.FSharp(method.ReadSignature())}";
    }

    private static string AsSetter(PropertyMember property)
    {
        var signature = property.ReadSignature();
        return SignatureText.FSharp(signature with { Parameters = [signature.ReturnType] });
    }

    private static ILookup<string, MethodMember> IndexWitnesses(DefinedType type) => PublicMembers.Of(type).OfType<MethodMember>()
        .Where(method => method.Name.EndsWith(Witness, StringComparison.Ordinal)).ToLookup(method => method.Name[..^Witness.Length]);

    private IEnumerable<MethodMember> TwinsOf(MethodMember method)
    {
        string ending = method.IdSuffix.Split('(', 2) is [_, var parameters] ? "," + parameters : "";
        IEnumerable<MethodMember> namesakes = method.Arity == 0 ? [] : _witnesses.GetOrAdd(method.Owner, IndexWitnesses)[method.Name];
        return namesakes.Take(byte.MaxValue).Where(twin => twin.IdSuffix.EndsWith(ending, StringComparison.Ordinal));
    }
}
