//! `--format plan`, numbered pieces, and the commands that the docs show.

use std::{fs, path::Path, process::Command};

use crate::{ah, root};

fn plan(options: &str, input: &str) -> String {
    let text = ah(&format!("pack -f plan {options}"), input).ok();
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n").collect()
}

#[test]
fn a_plan_has_each_pattern_once_and_the_totals_last() {
    let input = "part,length (mm),qty\npost,2200,6\nbeam,7000,2\nra\x1bil,1450,3\nstile,1450,1\n";
    assert_eq!(
        plan("-c 6m --gap 3mm -a best-fit --oversize skip", input),
        "Pattern 1: 3 bins, offcut 141 mm each\n2 × 2200 mm post\n1 × 1450 mm ra il\n\n\
         Pattern 2: 1 bin, offcut 4547 mm\n1 × 1450 mm stile\n\nLeft out\n2 × 7000 mm beam\n\n\
         Totals\nalgorithm best-fit\ncapacity 6m, gap 3mm\nitems 10\nskipped 2\nbins 4\n\
         lower bound 4 (the bins are 0.00% above it)\nfill 79.3%\npatterns 2\noffcuts 4970 mm\n"
    );
    assert!(
        plan("-a next-fit", "0.5\n1/2\n0.5\n0.5\n")
            .starts_with("Pattern 1: 2 bins, offcut 0 each\n2 × 0.5\n\nTotals")
    );
    assert!(plan("-c 9", "id,size\n7,5\n").contains("1 × 5 id 7\n"));
    assert!(plan("-c 9", "").starts_with("Totals\n"));
    ah("pack -f plan --state s", "1\n").fails(2, "a plan shows whole bins");
}

#[test]
fn an_offcut_is_written_like_the_sizes() {
    for (options, size, offcut) in [
        ("-c 16ft --gap 1/8\"", "8' 7 1/4\"", "7' 4 5/8\""),
        ("-c 8ft", "90.5in", "5.5 in"),
        ("-c 8ft", "90½\"", "5 1/2\""),
        ("-c 6m", "2,5 m", "3,5 m"),
        ("-c 6m", "100in", "≈136.220 in"),
        ("-c 4.7GB", "4.4 GB", "0.3 GB"),
        ("-c 4.7GB", "700 MB", "4 GB"),
        ("-c 4.7GB", "4.3G", "≈0.0829 GB"),
        ("-c 80:00", "3:45", "1:16:15"),
        ("-c 1", "2/7", "5/7"),
        ("-c 10 --round-up 4", "5", "2"),
        ("-c 10 --gap 2", "9", "0"),
    ] {
        let text = plan(&format!("{options} --delimiter |"), &format!("part|size\nx|{size}\n"));
        assert!(
            text.starts_with(&format!("Pattern 1: 1 bin, offcut {offcut}\n1 × {size} x\n")),
            "{text}"
        );
    }
}

#[test]
fn the_pieces_of_each_row_are_numbered_on_request() {
    let input = "piece_no,size,qty\na,6,2\nb,11,2\nc,4,1\nd,0,5000\n";
    let csv = ah("pack -c 10 -a best-fit --oversize skip -f csv --number-pieces", input).ok();
    let start = "piece_no,size,qty,new_piece_no,bin\na,6,2,1,0\na,6,2,2,1\nb,11,2,1,\nb,11,2,2,\nc,4,1,1,0\n";
    let rest: String = (1..=5000).map(|piece| format!("d,0,5000,{piece},0\n")).collect();
    assert_eq!(csv, start.to_owned() + &rest);
    ah("pack --number-pieces", "1\n").fails(2, "needs --format csv");
}

/// The fenced blocks of a page in this language.
fn blocks(page: &str, language: &str) -> Vec<String> {
    let text = fs::read_to_string(root().join(page)).unwrap();
    let starts =
        text.split(&format!("```{language}\n")).skip(1).map(String::from).collect::<Vec<_>>();
    starts.iter().map(|rest| rest.split("```").next().unwrap().into()).collect()
}

#[cfg(target_os = "linux")]
fn shell(folder: &Path, script: &str) -> String {
    let programs = Path::new(env!("CARGO_BIN_EXE_ah")).parent().unwrap().display();
    let path = format!("{programs}:{}", std::env::var("PATH").unwrap());
    let mut command = Command::new("bash");
    let output = command
        .args(["-eo", "pipefail", "-c", script])
        .env("PATH", path)
        .current_dir(folder)
        .output()
        .unwrap();
    assert!(output.status.success(), "{script}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[cfg(target_os = "linux")]
#[test]
fn the_docs_show_what_their_commands_print() {
    let shown = ["README.md", "docs/plans.md", "docs/adversary.md"]
        .map(|page| blocks(page, "console"))
        .concat();
    assert!(shown.len() >= 4);
    for block in shown {
        let (command, lines) = block.strip_prefix("$ ").unwrap().split_once('\n').unwrap();
        let printed = shell(root(), command);
        let mut rest = &printed[..];
        for part in lines.split("…\n") {
            rest = rest.split_once(part).unwrap_or_else(|| panic!("{command}: {printed}")).1;
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_recipe_puts_each_file_on_one_disc_under_its_own_name() {
    let names = [
        "-intro.mp3",
        "a, b; c",
        "\"quoted\"",
        " lead",
        "trail ",
        "back\\slash",
        "=1+1",
        "t\tab",
        "# é",
        "total",
    ];
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::create_dir(folder.join("music")).unwrap();
    for (at, name) in names.iter().enumerate() {
        fs::write(folder.join("music").join(name), name.repeat(100 * at) + &"x".repeat(20_000))
            .unwrap();
    }
    shell(folder, &blocks("docs/plans.md", "sh")[0].replace("4.7GB", "80kB"));
    let unpack = "mkdir back; for disc in *.tar; do tar -xkf $disc -C back; stat -c %s $disc; done; diff -r music back/music";
    let sizes = shell(folder, unpack);
    assert!(
        sizes.lines().count() >= 3
            && sizes.lines().all(|size| size.parse::<u64>().unwrap() <= 80_000 + (11 << 10))
    );
}
