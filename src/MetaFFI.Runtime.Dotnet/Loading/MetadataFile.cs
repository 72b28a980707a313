using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace MetaFFI.Runtime.Dotnet.Loading;

/// <summary>Reads an assembly that is not loaded, and may never be.</summary>
internal static class MetadataFile
{
    /// <summary>Null for a file that is missing, damaged or no assembly.</summary>
    public static T? Read<T>(string path, Func<PEReader, MetadataReader, T> read) where T : class
    {
        try
        {
            // A pipe has no length, and opening it would wait for a writer.
            if (File.ResolveLinkTarget(path, returnFinalTarget: true) is null && new FileInfo(path).Length == 0)
            {
                return null;
            }

            using var image = new PEReader(File.OpenRead(path));
            return image.HasMetadata && image.GetMetadataReader() is { IsAssembly: true } reader ? read(image, reader) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or BadImageFormatException or OverflowException)
        {
            return null;
        }
    }

    public static CustomAttribute? FindAttribute(this MetadataReader reader, CustomAttributeHandleCollection attributes, string name)
    {
        foreach (CustomAttributeHandle handle in attributes)
        {
            CustomAttribute attribute = reader.GetCustomAttribute(handle);
            if (reader.StringComparer.Equals(TypeNameOf(reader, attribute.Constructor), name))
            {
                return attribute;
            }
        }

        return null;
    }

    private static StringHandle TypeNameOf(MetadataReader reader, EntityHandle constructor)
    {
        EntityHandle type = constructor.Kind == HandleKind.MemberReference
            ? reader.GetMemberReference((MemberReferenceHandle)constructor).Parent
            : reader.GetMethodDefinition((MethodDefinitionHandle)constructor).GetDeclaringType();
        return type.Kind switch
        {
            HandleKind.TypeReference => reader.GetTypeReference((TypeReferenceHandle)type).Name,
            HandleKind.TypeDefinition => reader.GetTypeDefinition((TypeDefinitionHandle)type).Name,
            _ => default,
        };
    }
}
