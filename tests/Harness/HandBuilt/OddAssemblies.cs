using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Security;

namespace MetaFFI.Idl.Dotnet.Harness.HandBuilt;

/// <summary>Sound assemblies with what C#, F# and Visual Basic cannot say.</summary>
public static class OddAssemblies
{
    /// <summary>Every way we know to leave a string, a comment or a folder in Python, Java, Go or a shell.</summary>
    public const string Attack = "\"\"\" ' \\\"\"\" */ \\u002a\\u002f \\x \\N \r\n PWNED() \u2028 ../../up $HOME ${HOME} %PATH% `x` , = \\";

    public static byte[] Oddities()
    {
        var assembly = new HandBuiltAssembly("odd-ities");
        TypeReferenceHandle isLong = assembly.Reference("System.Runtime.CompilerServices", "IsLong", "System.Runtime.CompilerServices.VisualC");
        assembly.AddMethod("GlobalAdd", Sig.Static(Sig.Int, Sig.Int, Sig.Int), "a", "b");
        assembly.AddField("GlobalCount", Sig.Int);

        assembly.AddType("Odd", "Overloads");
        assembly.AddMethod("ByReturn", Sig.Static(Sig.Int));
        assembly.AddMethod("ByReturn", Sig.Static(Sig.Text));
        assembly.AddMethod("ByModifier", Sig.Static(Sig.Void, Sig.Int), "value");
        assembly.AddMethod("ByModifier", Sig.Static(Sig.Void, Sig.Optional(isLong, Sig.Int)), "value");
        assembly.AddMethod("Modified", Sig.Static(Sig.Void, Sig.Optional(isLong, Sig.Int)), "value");
        assembly.AddMethod("Twin", Sig.Static(Sig.Void));
        assembly.AddMethod("Twin", Sig.Instance(Sig.Void));
        assembly.AddMethod("Unnamed", Sig.Static(Sig.Void, Sig.Int, Sig.Int, Sig.Int, Sig.Int, Sig.Int), null, "", "p0", "same", "same");
        assembly.AddMethod("Bounded", Sig.Static(Sig.Void, [0x14, .. Sig.Int, 1, 0, 1, 2]), "values");
        assembly.AddMethod("Crowded", Sig.Static(Sig.Void, [.. Enumerable.Repeat(Sig.Int, 128)]));
        assembly.AddField("Same", Sig.Int);
        assembly.AddField("Same", Sig.Text);

        assembly.AddType("Odd", "A+B, [C]");
        assembly.AddMethod("I.Dotted", Sig.Static(Sig.Void));
        assembly.AddType("Odd", "9Lives");
        assembly.AddType("Odd", "𝒳");
        assembly.AddType("", "NoNamespace");
        TypeDefinitionHandle untold = assembly.AddType("Odd", "ArityUntold");
        assembly.Metadata.AddGenericParameter(untold, 0, assembly.Name("T"), 0);
        assembly.AddMethod("Take", Sig.Instance(Sig.Void, Sig.Generic(untold, Sig.Int)), "other");
        return assembly.Build();
    }

    /// <summary>An assembly with <see cref="Attack"/> wherever text can go, and its documentation.</summary>
    public static (byte[] Assembly, string Xml) Hostile()
    {
        var assembly = new HandBuiltAssembly(Attack);
        assembly.AddAttribute(EntityHandle.AssemblyDefinition, "System.Reflection", "AssemblyDescriptionAttribute", Attack);
        TypeDefinitionHandle type = assembly.AddType(Attack, Attack);
        assembly.AddAttribute(type, "System", "ObsoleteAttribute", Attack);
        assembly.AddMethod(".ctor", Sig.Instance(Sig.Void, Sig.Text), Attack);
        assembly.AddMethod(Attack, Sig.Instance(Sig.Class(type), Sig.Array(Sig.Class(type))), Attack);
        assembly.AddField(Attack, Sig.Class(type));
        assembly.AddField(Attack + "2", Sig.Class(assembly.Reference(Attack, Attack, "../" + Attack)), isStatic: false);

        assembly.AddType("Plain", "Documented");
        assembly.AddMethod("Run", Sig.Static(Sig.Int, Sig.Int), "value");
        assembly.AddField("Field", Sig.Int);
        assembly.AddField("Own", Sig.Int, isStatic: false);
        MethodDefinitionHandle import = assembly.Metadata.AddMethodDefinition(
            MethodAttributes.Public | MethodAttributes.Static | MethodAttributes.PinvokeImpl,
            0,
            assembly.Name("Import"),
            assembly.Metadata.GetOrAddBlob(Sig.Static(Sig.Void)),
            -1,
            MetadataTokens.ParameterHandle(assembly.Metadata.GetRowCount(TableIndex.Param) + 1));
        assembly.Metadata.AddMethodImport(import, MethodImportAttributes.CallingConventionCDecl, assembly.Name(Attack), assembly.Metadata.AddModuleReference(assembly.Name(Attack)));

        string text = SecurityElement.Escape(Attack) + " *&#x1;/ \\&#x7;u000a &#xFEFF; \\";
        string body = $"<summary>{text}</summary><remarks><code>\n{text}\n{text}\n</code></remarks><param name=\"value\">{text}<para>{text}</para></param><returns>{text}<br/>{text}</returns>";
        string[] ids = ["T:Plain.Documented", "M:Plain.Documented.Run(System.Int32)", "F:Plain.Documented.Field", "F:Plain.Documented.Own"];
        return (assembly.Build(), $"<doc><members>{string.Concat(ids.Select(id => $"<member name=\"{id}\">{body}</member>"))}</members></doc>");
    }
}
