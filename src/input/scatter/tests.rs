//! Scatter tables as people save them.

use super::parse;
use crate::settings::{Scatter, ScatterPeriod};

fn table(period: ScatterPeriod) -> Scatter {
    let occurrences = vec![vec![10.0, 25.5, 0.0], vec![0.0, 40.0, 7.0]];
    Scatter::new(vec![0.5, 1.5], period, vec![5.0, 7.0, 9.0], occurrences)
}

#[test]
fn each_layout_gives_the_same_table() {
    for text in [
        "Hs [m] \\ Tp [s],5,7,9\n0.5,10,25.5,0\n1.5,0,40,7\n",
        "Hs/Tp;5;7;9\r\n0,5;10;25,5;\r\n1,5;-;40;7\r\n",
        "Tp \\ Hs,0.5,1.5\n5,10,0\n7,25.5,40\n9,,7\n",
        "Site 4,2020\n,,Peak period (s)\n,,4-6,6-8,8-10,>10,Total\nHm0 (m),<1,10%,25.5%,,,35.5%\n,1–2,,40%,7%,0,47%\n,Total,10,65.5,7,0,82.5\n",
        "# significant height by peak period, in hours\n 5 7 9\n1.5 0 40 7\n0.5 10 25.5 0\n",
        "Hs (cm) / Tp (s)\t5 s\t7 s\t9 s\n50\t10\t25.5\t\t35.5\n150\t\t40\t7\t47\n\t10\t65.5\t7\n",
        "Tp (s),5,7,9\nHs (m)\n0.5,10,25.5\n1.5,,40,7\n",
    ] {
        assert_eq!(parse(text), Ok(table(ScatterPeriod::Peak)), "{text}");
    }
    for corner in ["Hs\\Te", "Hm0 / Tm-10", "significant height by energy period"] {
        let text = format!("{corner},5,7,9\n0.5,10,25.5,0\n1.5,0,40,7\n");
        assert_eq!(parse(&text), Ok(table(ScatterPeriod::Energy)), "{text}");
    }
}

#[test]
fn a_table_that_could_be_misread_is_refused() {
    for (text, cause) in [
        ("Hs\\Tz,5,7\n0.5,1,2\n1.5,3,4\n", "zero-crossing"),
        ("Hmax\\Tp,5,7\n0.5,1,2\n1.5,3,4\n", "significant one"),
        ("Hs\\T,5,7\n0.5,1,2\n1.5,3,4\n", "which one period"),
        (",5,7\n0.5,1,2\n1.5,3,4\n", "which one period"),
        ("Hs,Tp,count\n0.5,5,1\n1.5,7,4\n", "no row of heights"),
        ("Hs\\Tp,5,7\n50,1,2\n150,3,4\n", "steeper"),
        ("# heights in feet\nHs\\Tp,5,7\n1,1,2\n2,3,4\n", "unit of its heights"),
        ("Hs\\Tp,5,7\n0.5,1,2\n>1,3,4\n", "no upper end"),
        ("Hs\\Tp,5,7\n0.5,1,2\n1.5,3,n/a\n", "no count"),
        ("Hs\\Tp,5,7\n0.5,1,2,9\n1.5,3,4\n", "more entries"),
        ("Hs\\Tp,5,7\n0.5,1,2\n1.5,3,4\nHs\\Tp,5,7\n0.5,1,2\n", "one grid"),
        ("Hs\\Tp,n/a,7\n0.5,3,2\n1.5,1,4\n", "more than one column"),
        ("Hs from,to \\ Tp,5,7\n0,1,3,2\n1,2,1,4\n", "more than one column"),
        ("Hs\\Tp 5 7 9\n0.5 1 2 3\n1.5 3 4\n", "fewer entries"),
    ] {
        let said = parse(text).expect_err(text);
        assert!(said.contains(cause), "{text}: {said}");
    }
}
