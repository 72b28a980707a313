using System.Reflection.PortableExecutable;
using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Memory;
using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Inputs.Assemblies;

/// <summary>A module with the file that it came from.</summary>
internal sealed record LoadedModule(InputFile File, MetadataModule Module, AssemblyManifest Manifest);

/// <summary>Reads a file's metadata, and none of its code.</summary>
internal static class ModuleLoader
{
    /// <summary>The module, or null and what the file is instead. The caller disposes of the module.</summary>
    /// <exception cref="ExtractionException">The file is unreadable, or is a damaged assembly.</exception>
    public static (LoadedModule? Loaded, FileKind Kind) Load(InputFile file, IModuleLocator locator, string? owningAssembly = null)
    {
        (NativeBuffer? metadata, FileKind kind) = file.Read(stream => FileKinds.Detect(stream) switch
        {
            FileKind.Managed => (ReadMetadata(stream, file.Path), FileKind.Managed),
            FileKind.TruncatedHeader => throw ExtractionException.For(file.Path, WrongFile.Explain(file, FileKind.TruncatedHeader)),
            FileKind other => ((NativeBuffer?)null, other),
        });
        if (metadata is null)
        {
            return (null, kind);
        }

        try
        {
            var module = new MetadataModule(metadata, file.Path, locator, owningAssembly);
            return (new LoadedModule(file, module, new AssemblyManifest(module)), kind);
        }
        catch (Exception error)
        {
            metadata.Free();
            if (Damage.Is(error))
            {
                throw Damage.Report(file.Path, "the table headers or the manifest", error);
            }

            throw;
        }
    }

    private static NativeBuffer ReadMetadata(Stream stream, string path)
    {
        PEHeaders headers;
        try
        {
            stream.Position = 0;
            headers = new PEHeaders(stream);
        }
        catch (Exception error) when (error is BadImageFormatException or ArgumentException or OverflowException)
        {
            string detail = error is BadImageFormatException ? error.Message : "An offset is out of range.";
            throw ExtractionException.For(path, $"the file is truncated, or its PE headers are damaged: {detail}", error);
        }

        long needed = headers.SectionHeaders.Select(section => (long)(uint)section.PointerToRawData + (uint)section.SizeOfRawData)
            .DefaultIfEmpty().Max();
        if (needed > stream.Length)
        {
            throw ExtractionException.For(path, $"the file is truncated: its sections need {needed} bytes and it has {stream.Length}");
        }

        if (headers.MetadataSize <= 0)
        {
            throw ExtractionException.For(path, "damaged PE headers: no section holds the .NET metadata");
        }

        stream.Position = headers.MetadataStartOffset;
        return NativeBuffer.Read(stream, headers.MetadataSize);
    }
}
