using FatigueGrpc.Cli.Output;

namespace FatigueGrpc.Cli.Tests.Output;

public sealed class OutputFileTests : ToolTest
{
    [Fact]
    public async Task An_input_is_never_overwritten()
    {
        var tests = Write("tests.csv", File.ReadLines(PetgTests));

        Assert.Contains("overwrite", await RefusalAsync("fit", tests, "--csv", Path.Combine(Folder.FullName, ".", "tests.csv")));
        Assert.Equal(File.ReadLines(PetgTests), File.ReadLines(tests));
    }

    [UnixFact]
    public async Task Nor_is_it_through_a_link()
    {
        var tests = Write("tests.csv", File.ReadLines(PetgTests));
        File.CreateSymbolicLink(PathOf("alias.csv"), tests);
        Directory.CreateSymbolicLink(PathOf("here"), Folder.FullName);

        Assert.Contains("overwrite", await RefusalAsync("fit", tests, "-o", PathOf("alias.csv")));
        Assert.Contains("overwrite", await RefusalAsync("fit", PathOf("alias.csv"), "-o", PathOf("here/tests.csv")));
    }

    [Fact]
    public async Task Two_outputs_cannot_be_one_file() =>
        Assert.Contains("overwrite", await RefusalAsync("fit", PetgTests, "-o", PathOf("out"), "--report", PathOf("out")));

    [Fact]
    public async Task A_missing_folder_is_refused_before_anything_is_written()
    {
        Assert.Contains("folder does not exist", await RefusalAsync("fit", PetgTests, "-o", PathOf("a.json"), "--csv", PathOf("no/a.csv")));
        Assert.Empty(Folder.GetFileSystemInfos());
    }

    [Fact]
    public void A_write_that_fails_halfway_leaves_the_old_file_and_no_other()
    {
        var path = Write("table.csv", "old");

        var error = Assert.Throws<ToolException>(() => OutputFile.Write(path, file =>
        {
            file.Write(new string('x', 100_000));
            throw new IOException("No space left on device");
        }));

        Assert.Contains("No space left", error.Message);
        Assert.Equal(["old"], File.ReadAllLines(Assert.Single(Folder.GetFiles()).FullName));
    }
}
