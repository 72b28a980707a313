using System.Reflection;
using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Runtime.Dotnet.Members;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>Entity paths as the extractor writes them, by its own code: for the long form of a signature, and for errors.</summary>
internal static class PathSpelling
{
    private const int MostListed = 40;

    /// <summary>The members are of one class.</summary>
    public static IEnumerable<MemberInfo> WithSignature(MemberInfo[] members, string signature)
    {
        Dictionary<int, MemberSignature> signatures = members.Length == 0 ? [] : SignaturesBeside(members[0]);
        return members.Where(member => signatures.GetValueOrDefault(member.MetadataToken) is { } known
            && (known.InPath == signature || known.Long == signature));
    }

    public static string List(MemberSource source, IEnumerable<Callee> callees) => Lines(source, callees.Select(callee => callee.Member));

    /// <summary>The members of that name or, if there is none, those of the names most like it.</summary>
    public static string Nearest(MemberSource source, string name)
    {
        MemberInfo[] members = [.. source.Owners().SelectMany(owner => source.Declared(owner, null))];
        IEnumerable<string> allNames =
            members.Where(member => member is not MethodInfo { IsSpecialName: true }).Select(member => member.Name);
        string[] names = members.Any(member => member.Name == name) ? [name] : Likeness.Nearest(name, allNames);
        IEnumerable<MemberInfo> nearest = names.SelectMany(each => members.Where(member => member.Name == each));
        return Lines(source, nearest.Where(member => member is not ConstructorInfo || member.DeclaringType == source.Class));
    }

    private static string Lines(MemberSource source, IEnumerable<MemberInfo> members) =>
        string.Concat(members.SelectMany(member => PathsOf(source, member)).Distinct().Take(MostListed).DefaultIfEmpty("none")
            .Select(path => "\n  " + path));

    private static IEnumerable<string> PathsOf(MemberSource source, MemberInfo member)
    {
        Type? owner = member as Type ?? member.DeclaringType;
        string assembly = EntityPaths.Encode((owner?.Assembly ?? source.Assembly).GetName().Name ?? "");
        string start = $"assembly={assembly},class={EntityPaths.Encode((owner?.Definition ?? owner)?.FullName ?? "<Module>")}";
        if (member is Type)
        {
            return [$"{start},callable=.ctor,signature=()"];
        }

        string? signature = SignaturesBeside(member).GetValueOrDefault(member.MetadataToken)?.InPath;
        bool isStatic = member is ConstructorInfo or MethodInfo { IsStatic: true } or FieldInfo { IsStatic: true }
            || (member is PropertyInfo property && property.GetAccessors()[0].IsStatic);
        string end =
            (signature is null ? "" : $",signature={EntityPaths.EncodeSignature(signature)}") + (isStatic ? "" : ",instance_required=true");
        string name = EntityPaths.Encode(member.Name);
        return member switch
        {
            FieldInfo field => Accessors($"{start},field={name}", end, hasGetter: true, !field.IsLiteral && !field.IsInitOnly),
            PropertyInfo indexer when indexer.GetIndexParameters().Length > 0 =>
                indexer.GetAccessors().SelectMany(each => PathsOf(source, each)),
            PropertyInfo value =>
                Accessors($"{start},property={name}", end, value.GetGetMethod() is not null, value.GetSetMethod() is not null),
            _ => [$"{start},callable={name}{end}"],
        };
    }

    private static IEnumerable<string> Accessors(string start, string end, bool hasGetter, bool hasSetter)
    {
        if (hasGetter)
        {
            yield return $"{start},getter=true{end}";
        }

        if (hasSetter)
        {
            yield return $"{start},setter=true{end}";
        }
    }

    private static unsafe Dictionary<int, MemberSignature> SignaturesBeside(MemberInfo member)
    {
        const int GlobalType = 0x02000001;
        return member.Module.Assembly.TryGetRawMetadata(out byte* metadata, out int length)
            ? MemberSignature.ReadAll(metadata, length, member.DeclaringType?.MetadataToken ?? GlobalType)
            : [];
    }
}
