using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Idl.Dotnet.Inputs.Assemblies;
using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Inputs.Installed;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Mapping.Assemblies;

/// <summary>A module's tags and external resources.</summary>
internal sealed class ModuleSummaries(InputSet inputs, ExtractionOptions options)
{
    /// <summary>It changes only when the format does.</summary>
    private const string FormatVersion = "0.3.0";

    public IdlModuleSummary Of(InputAssembly assembly, ModuleNotes notes)
    {
        (InputFile file, MetadataModule module, AssemblyManifest manifest) = assembly.Loaded;
        (Dependencies dependencies, Installation installation) = (inputs.Dependencies, inputs.Installation);
        IEnumerable<InputFile?> needed = [
            .. manifest.ModuleFiles.Where(DependencySearch.IsFileName).Select(file.Beside),
            .. manifest.References.Select(reference => dependencies.Locate(reference.Name))];
        string[] resources = [
            installation.Abbreviate(assembly.Implementation.Path),
            .. needed.OfType<InputFile>().Select(each => each.Path).Distinct()
                .Where(path => !installation.IsPartOfDotnet(path) && path != file.Path).Select(installation.Abbreviate),
            .. NativeLibraries(module, notes)];
        Tags tags = Tags.None.With(Tag.Assembly, module.AssemblyName)
            .With(Tag.Version, manifest.Version?.ToString())
            .With(Tag.TargetFramework, manifest.TargetFramework)
            .WithList(Tag.References, manifest.References.Select(reference => $"{reference.Name}/{reference.Version}"))
            .With(Tag.ReferenceAssembly, manifest.IsReferenceAssembly)
            .With(Tag.IdlVersion, FormatVersion)
            .WithList(Tag.Options, OptionsParser.Recorded(options))
            .With(Tag.PublicKey, manifest.PublicKey)
            .WithList(Tag.Forwards, options.Layout == IdlLayout.Classes ? Forwards(module) : [])
            .WithList(Tag.PackageFrameworks, inputs.Package?.OfferedFrameworks ?? [])
            .With(Tag.Attributes, options.Attributes ? AttributeText.Of(module, EntityHandle.AssemblyDefinition) : null);
        return new IdlModuleSummary(tags, resources);
    }

    private static IEnumerable<string> Forwards(MetadataModule module)
    {
        var budget = TextBudget.ForManyItems("the text of its forwarders");
        return PublicTypes.ForwardedBy(module)
            .Select(each => budget.SpendOnItem($"{EntityPaths.EncodeItem(each.Type)}={EntityPaths.EncodeItem(each.Assembly)}"))
            .Order(StringComparer.Ordinal);
    }

    private static List<string> NativeLibraries(MetadataModule module, ModuleNotes notes)
    {
        var libraries = new List<string>();
        foreach (string name in AssemblyManifest.ReadNativeLibraries(module))
        {
            // MetaFFI expands variables in external resources, and an assembly must not get to read the environment.
            if (name.Any(c => c is '$' or '%' || DisplayText.IsUnsafe(c)))
            {
                notes.Warn($"the native library '{name}' is not in external_resources: its name is not plain text");
            }
            else
            {
                libraries.Add(name);
            }
        }

        return libraries;
    }
}
