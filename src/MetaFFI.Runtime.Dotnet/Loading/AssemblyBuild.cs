using System.IO.Hashing;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using MetaFFI.Idl.Dotnet.Inputs.Packages;
using NuGet.Versioning;

namespace MetaFFI.Runtime.Dotnet.Loading;

/// <summary>One file of an assembly, with all that tells it from another of its name.</summary>
internal sealed class AssemblyBuild
{
    private static readonly Version DefaultVersion = new(1, 0, 0, 0);

    private readonly string _publicKey;
    private readonly Version _fileVersion;
    private readonly string? _productVersion;

    private AssemblyBuild(string file, MetadataReader reader)
    {
        AssemblyDefinition assembly = reader.GetAssemblyDefinition();
        File = file;
        Name = reader.GetString(assembly.Name);
        Version = assembly.Version;
        BuildId = reader.GetGuid(reader.GetModuleDefinition().Mvid);
        IsReference = reader.FindAttribute(assembly.GetCustomAttributes(), "ReferenceAssemblyAttribute") is not null;
        _publicKey = Convert.ToHexString(reader.GetBlobBytes(assembly.PublicKey));
        _fileVersion = Version.TryParse(TextOf(reader, "AssemblyFileVersionAttribute"), out Version? fileVersion) ? fileVersion : Version;
        _productVersion = TextOf(reader, "AssemblyInformationalVersionAttribute");
    }

    public string File { get; }

    public string Name { get; }

    public Version Version { get; }

    public Guid BuildId { get; }

    public bool IsReference { get; }

    public AssemblyIndex Index => field ??= AssemblyIndex.Read(File);

    /// <summary>The version of the package that it is a file of.</summary>
    private NuGetVersion? PackageVersion => ParseVersion(Path.GetFileName(PackageCache.PackageAround(File)));

    private bool IsVersioned => Version > DefaultVersion || _fileVersion > DefaultVersion || PackageVersion is not null;

    /// <summary>Null for a file that is no assembly.</summary>
    public static AssemblyBuild? Read(string file) => MetadataFile.Read(file, (_, reader) => new AssemblyBuild(file, reader));

    public bool IsSameCode(AssemblyBuild other) => BuildId == other.BuildId || Fingerprint() == other.Fingerprint();

    /// <summary>Whether what was built against <paramref name="wanted"/> may run with this: the same library, and no older.</summary>
    public bool CanStandFor(AssemblyBuild wanted)
    {
        if (BuildId == wanted.BuildId)
        {
            return true;
        }

        int order = CompareReleases(wanted);
        if (order < 0 || _publicKey != wanted._publicKey)
        {
            return false;
        }

        // One release has a build for each framework. Two builds that nobody gave a version may differ in anything.
        string[] needed = [.. wanted.Index.FullNames];
        return order > 0 ? needed.Length == 0 || _publicKey.Length > 0 || Array.Exists(needed, Index.Defines)
            : IsVersioned ? Array.TrueForAll(needed, Index.Defines)
            : IsSameCode(wanted);
    }

    private static string? TextOf(MetadataReader reader, string attributeName)
    {
        if (reader.FindAttribute(reader.GetAssemblyDefinition().GetCustomAttributes(), attributeName) is not { } attribute)
        {
            return null;
        }

        BlobReader value = reader.GetBlobReader(attribute.Value);
        value.ReadUInt16();
        return value.ReadSerializedString();
    }

    private static NuGetVersion? ParseVersion(string? text) => NuGetVersion.TryParse(text, out NuGetVersion? version) ? version : null;

    private static int CompareIfBoth(NuGetVersion? first, NuGetVersion? second) =>
        first is null || second is null ? 0 : first.CompareTo(second);

    private static string Fingerprint(PEReader image, MetadataReader reader)
    {
        byte[] metadata = [.. image.GetMetadata().GetContent()];
        byte[] buildId = reader.GetGuid(reader.GetModuleDefinition().Mvid).ToByteArray();
        metadata.AsSpan(metadata.AsSpan().IndexOf(buildId), buildId.Length).Clear();
        var hash = new XxHash128();
        hash.Append(metadata);
        foreach (MethodDefinition method in reader.MethodDefinitions.Select(reader.GetMethodDefinition))
        {
            bool hasIl = method.RelativeVirtualAddress != 0 && (method.ImplAttributes & MethodImplAttributes.CodeTypeMask) == 0;
            hash.Append(hasIl ? image.GetMethodBody(method.RelativeVirtualAddress).GetILBytes() ?? [] : []);
        }

        return Convert.ToHexString(hash.GetCurrentHash());
    }

    /// <summary>Of its metadata and code, less the id that a compiler may make anew each time.</summary>
    private string Fingerprint() => MetadataFile.Read(File, Fingerprint) ?? File;

    /// <summary>Many libraries keep their assembly version from one release to the next.</summary>
    private int CompareReleases(AssemblyBuild other)
    {
        int order = (Version, _fileVersion).CompareTo((other.Version, other._fileVersion));
        order = order != 0 ? order : CompareIfBoth(PackageVersion, other.PackageVersion);
        return order != 0 ? order : CompareIfBoth(ParseVersion(_productVersion), ParseVersion(other._productVersion));
    }
}
