using System.Buffers.Binary;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;

namespace MetaFFI.Idl.Dotnet.Harness.HandBuilt;

/// <summary>A small file that would take a naive reader's stack, memory or time, and words of the error that it must get instead.</summary>
public sealed record Bomb(string Name, string Refusal, Func<byte[]> Build, string Options = "");

public static class Bombs
{
    private const string TooDeep = "the nesting of a signature exceeds the limit of 128 levels";
    private const string TooLarge = "the size of a signature exceeds the limit of 16,384 parts";
    private const string TooNested = "the nesting of types exceeds the limit of 64 levels, or forms a cycle";
    private const string TooDerived = "the chain of base types exceeds the limit of 256 levels, or forms a cycle";
    private const TypeAttributes Interface = TypeAttributes.Public | TypeAttributes.Interface | TypeAttributes.Abstract;

    internal static readonly string LongName = new('x', 8000);

    public static IReadOnlyList<Bomb> All { get; } =
    [
        new("array 100,000 deep", TooDeep, () => WithField(_ => Sig.Array(Sig.Int, 100_000))),
        new("generic 100,000 deep", TooDeep, () => WithField(assembly => Repeat(Sig.Generic(assembly.Reference("N", "G`1"), [[]]), 100_000, Sig.Int))),
        new("function pointer 100,000 deep", TooDeep, () => WithField(_ => Repeat([0x1B, 0, 0], 100_000, Sig.Int))),
        new("specification that holds itself", TooDeep, () => WithField(assembly => Sig.Optional(assembly.Specification(Sig.Optional(MetadataTokens.TypeSpecificationHandle(1), Sig.Int)), Sig.Int))),
        new("specifications that double", TooLarge, () => WithField(assembly => Doubling(assembly, 40))),
        new("type arguments that double", TooLarge, () => Build(DoublingBases), "inherited=true"),
        new("huge count", "claims 500000000 items", () => WithField(assembly => [0x15, .. Sig.Class(assembly.Reference("N", "G`1")), .. Sig.Number(500_000_000)])),
        new("reference inside itself", TooNested, () => WithField(assembly => Sig.Class(assembly.Metadata.AddTypeReference(MetadataTokens.TypeReferenceHandle(2), default, assembly.Name("Loop"))))),
        new("type inside itself", TooNested, () => Build(assembly => assembly.Metadata.AddNestedType(assembly.NextType, assembly.AddType("", "Loop", default, TypeAttributes.NestedPublic)))),
        new("types nested 100,000 deep", TooNested, () => Build(DeepNesting)),
        new("class that extends itself", TooDerived, () => Build(assembly => assembly.AddType("N", "Loop", assembly.NextType))),
        new("interface that extends itself", TooDerived, () => Build(assembly => assembly.Metadata.AddInterfaceImplementation(assembly.NextType, assembly.AddType("N", "ILoop", default, Interface)))),
        new("100,000 base classes", TooDerived, () => Build(assembly => _ = Enumerable.Range(0, 100_000).Aggregate(default(EntityHandle), (parent, i) => assembly.AddType("N", $"C{i:D6}", parent)))),
        new("name of a megabyte", "a name exceeds the limit of 8,192 characters", () => Build(assembly => assembly.AddType("N", new string('x', 1 << 20)))),
        new("one long name for every type", "the text of its type names exceeds the limit", () => Build(assembly => Times(100_000, () => assembly.AddType("N", LongName)))),
        new("one long name for every field", "the text of its members exceeds the limit", () => Build(assembly => Times(100_000, () => assembly.AddField(LongName, Sig.Int)))),
        new("one long signature for every method", "the text of its members exceeds the limit", () => Build(SharedLongSignature)),
        new("one long name for every parameter", "the text of its parameters exceeds the limit", () => Build(assembly =>
            assembly.AddMethod("M", Sig.Static(Sig.Void, [.. Enumerable.Repeat(Sig.Int, 16_000)]), [.. Enumerable.Repeat(LongName, 16_000)]))),
        new("zip bomb", "exceeds the limit of 200 times its packed size", () => Zip.Of(("lib/net8.0/Bomb.dll", new byte[64 << 20]))),
        new("zip of many entries", "the archive's directory exceeds the limit of 8,388,608 bytes", () => Zip.Of([.. Enumerable.Range(0, 60_000).Select(i => ($"{i:D120}", Array.Empty<byte>()))])),
        new("zip of many large files", "the unpacked size of the package exceeds the limit of 8,589,934,592 bytes", ManyLargeEntries),
        .. OutputBombs.All,
    ];

    public static byte[] Build(Action<HandBuiltAssembly> fill)
    {
        var assembly = new HandBuiltAssembly("Bomb");
        fill(assembly);
        return assembly.Build();
    }

    private static byte[] WithField(Func<HandBuiltAssembly, byte[]> type) => Build(assembly =>
    {
        assembly.AddType("N", "C");
        assembly.AddField("F", type(assembly));
    });

    private static void Times(int count, Action add)
    {
        for (int i = 0; i < count; i++)
        {
            add();
        }
    }

    private static void SharedLongSignature(HandBuiltAssembly assembly)
    {
        byte[] signature = Sig.Static(Sig.Void, [.. Enumerable.Repeat(Sig.Class(assembly.Reference("N", LongName)), 100)]);
        Times(10_000, () => assembly.AddMethod("M", signature));
    }

    private static byte[] Repeat(byte[] prefix, int times, byte[] end) => [.. Enumerable.Repeat(prefix, times).SelectMany(each => each), .. end];

    private static byte[] Doubling(HandBuiltAssembly assembly, int levels) => Enumerable.Range(0, levels).Aggregate(Sig.Int, (inner, _) =>
    {
        TypeSpecificationHandle specification = assembly.Specification(inner);
        return Sig.Optional(specification, Sig.Optional(specification, Sig.Int));
    });

    /// <summary><c>class C1&lt;T&gt; : C0&lt;Pair&lt;T, T&gt;&gt;</c>, and so on.</summary>
    private static void DoublingBases(HandBuiltAssembly assembly)
    {
        byte[] pair = Sig.Generic(assembly.Reference("N", "Pair`2"), Sig.TypeParameter(0), Sig.TypeParameter(0));
        TypeDefinitionHandle type = default;
        for (int i = 0; i < 60; i++)
        {
            type = assembly.AddType("N", $"C{59 - i:D2}`1", type.IsNil ? default(EntityHandle) : assembly.Specification(Sig.Generic(type, pair)));
            assembly.Metadata.AddGenericParameter(type, 0, assembly.Name("T"), 0);
        }
    }

    private static void DeepNesting(HandBuiltAssembly assembly)
    {
        // Each is inside the next, so the first that is read is the deepest.
        for (int i = 0; i < 100_000; i++)
        {
            assembly.Metadata.AddNestedType(assembly.AddType("", "C", default, TypeAttributes.NestedPublic), assembly.NextType);
        }

        assembly.AddType("N", "Outermost");
    }

    /// <summary>Only the directory claims the sizes, which is all that a reader sees before it starts.</summary>
    private static byte[] ManyLargeEntries()
    {
        byte[] zip = Zip.Of([.. Enumerable.Range(0, 600).Select(i => ($"{i}.dll", new byte[1]))]);
        for (Span<byte> rest = zip; rest.IndexOf("PK\x01\x02"u8) is var at and >= 0; rest = rest[(at + 46)..])
        {
            BinaryPrimitives.WriteInt32LittleEndian(rest[(at + 24)..], 16 << 20);
        }

        return zip;
    }
}
