using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Text;

namespace MetaFFI.Idl.Dotnet.Harness.HandBuilt;

/// <summary>Small files that say one thing many times, so that their IDL would pass the output limit.</summary>
internal static class OutputBombs
{
    private const string TooMuchOutput = "the option 'output_limit'";

    public static IReadOnlyList<Bomb> All { get; } =
    [
        .. InMembers().SelectMany(InBothLayouts),

        // The flat layout writes nothing of a class itself.
        OfClasses("a long interface", 4000, LongInterface),
        new("inheritdoc, many times", TooMuchOutput, () => Documented(0, "<inheritdoc cref=\"T:N.Base\"/>")),
    ];

    private static Bomb[] InMembers() =>
    [
        OfClasses("long names", 1000, assembly => Method(assembly, Sig.Static(Sig.Void, [.. Enumerable.Repeat(LongType(assembly), 100)]))),
        OfClasses("many parameters", 20_000, assembly => Method(assembly, Sig.Static(Sig.Void, [.. Enumerable.Repeat(Sig.Int, 10_000)]))),
        OfClasses("a long result", 4000, assembly => Method(assembly, Sig.Static(LongGeneric(assembly)))),
        OfClasses("long parameter names", 3000, assembly =>
            () => assembly.AddMethod("M", Sig.Static(Sig.Void, [.. Enumerable.Repeat(Sig.Int, 100)]), [.. Enumerable.Repeat(Bombs.LongName, 100)])),
        OfClasses("a long default", 2500, LongDefault),
        OfClasses("a long deprecation", 4000, LongDeprecation),
        new("many inherited members, many times", TooMuchOutput, () => Bombs.Build(assembly => Heirs(assembly, 5000, 5000)), "inherited=true"),
        new("5,000 methods inherited 1,200 times", TooMuchOutput, () => Bombs.Build(assembly => Heirs(assembly, 5000, 1200)), "inherited=true"),
        new("an inherited comment, many times", TooMuchOutput, () => Documented(1, ""), "inherited=true"),
    ];

    private static Bomb[] InBothLayouts(Bomb bomb) =>
        [bomb, bomb with { Name = $"{bomb.Name}, flat", Options = $"layout=flat,{bomb.Options}".TrimEnd(',') }];

    /// <summary><paramref name="prepare"/> adds what the classes share, and returns what fills each.</summary>
    private static Bomb OfClasses(string name, int count, Func<HandBuiltAssembly, Action> prepare) => new($"{name}, many times", TooMuchOutput, () => Bombs.Build(assembly =>
    {
        Action fill = prepare(assembly);
        for (int i = 0; i < count; i++)
        {
            assembly.AddType("N", $"C{i}");
            fill();
        }
    }));

    private static byte[] LongType(HandBuiltAssembly assembly) => Sig.Class(assembly.Reference("N", Bombs.LongName));

    private static byte[] LongGeneric(HandBuiltAssembly assembly) => Sig.Generic(assembly.Reference("N", "G`100"), [.. Enumerable.Repeat(LongType(assembly), 100)]);

    private static Action Method(HandBuiltAssembly assembly, byte[] signature) => () => assembly.AddMethod("M", signature);

    private static Action LongInterface(HandBuiltAssembly assembly)
    {
        TypeSpecificationHandle @interface = assembly.Specification(LongGeneric(assembly));
        return () => assembly.Metadata.AddInterfaceImplementation(MetadataTokens.TypeDefinitionHandle(assembly.Metadata.GetRowCount(TableIndex.TypeDef)), @interface);
    }

    private static Action LongDefault(HandBuiltAssembly assembly)
    {
        string text = new('x', 1 << 20);
        return () =>
        {
            assembly.AddMethod("M", Sig.Static(Sig.Void, Sig.Text));
            assembly.Metadata.AddConstant(assembly.Metadata.AddParameter(ParameterAttributes.Optional | ParameterAttributes.HasDefault, assembly.Name("p"), 1), text);
        };
    }

    private static Action LongDeprecation(HandBuiltAssembly assembly)
    {
        Action<EntityHandle> deprecate = assembly.Attribute("System", "ObsoleteAttribute", new string('x', 60_000));
        return () =>
        {
            for (int i = 0; i < 10; i++)
            {
                deprecate(assembly.AddMethod($"M{i}", Sig.Static(Sig.Void)));
            }
        };
    }

    private static void Heirs(HandBuiltAssembly assembly, int members, int heirs)
    {
        TypeDefinitionHandle baseType = assembly.AddType("N", "Base");
        for (int i = 0; i < members; i++)
        {
            assembly.AddMethod($"M{i}", Sig.Instance(Sig.Void));
        }

        for (int i = 0; i < heirs; i++)
        {
            assembly.AddType("N", $"C{i}", baseType);
        }
    }

    /// <summary>A package whose base class, and the first of its members, have a comment of a megabyte.</summary>
    private static byte[] Documented(int members, string commentOfEachHeir)
    {
        const int HeirCount = 2500;
        string summary = $"<summary>{string.Concat(Enumerable.Repeat("a * b ", 180_000))}</summary>";
        string xml = $"<doc><member name=\"T:N.Base\">{summary}</member><member name=\"M:N.Base.M0\">{summary}</member>"
            + $"{string.Concat(Enumerable.Range(0, HeirCount).Select(i => $"<member name=\"T:N.C{i}\">{commentOfEachHeir}</member>"))}</doc>";
        return Zip.Of(("lib/net8.0/Bomb.dll", Bombs.Build(assembly => Heirs(assembly, members, HeirCount))), ("lib/net8.0/Bomb.xml", Encoding.UTF8.GetBytes(xml)));
    }
}
