using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Mapping.Assemblies;

/// <summary>A module's tags and external resources.</summary>
internal sealed class ModuleSummaries(Dependencies dependencies, Machine machine)
{
    public IdlModuleSummary Of(InputAssembly assembly, ModuleNotes notes)
    {
        (InputFile file, MetadataModule module, AssemblyManifest manifest) = assembly.Loaded;
        IEnumerable<InputFile?> needed = [
            .. manifest.ModuleFiles.Where(Surroundings.IsFileName).Select(file.Beside),
            .. manifest.References.Select(reference => dependencies.Locate(reference.Name))];
        string[] resources = [
            machine.Abbreviate(assembly.Implementation.Path),
            .. needed.OfType<InputFile>().Select(each => each.Path).Distinct()
                .Where(path => !machine.IsPartOfDotnet(path) && path != file.Path).Select(machine.Abbreviate),
            .. NativeLibraries(module, notes)];
        Tags tags = Tags.None.With(Tag.Assembly, module.AssemblyName)
            .With(Tag.Version, manifest.Version?.ToString())
            .With(Tag.TargetFramework, manifest.TargetFramework)
            .WithList(Tag.References, manifest.References.Select(reference => $"{reference.Name}/{reference.Version}"))
            .With(Tag.ReferenceAssembly, manifest.IsReferenceAssembly);
        return new IdlModuleSummary(tags, resources);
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
