package format_test

import (
	"strings"
	"testing"
)

func TestOtherDataBesideNamedMachinesIsNoMachine(t *testing.T) {
	const headings = "Due,Due date,DueDate,Deadline,Delivery,Delivery time,Ship by,Lead time," +
		"Latest finish,Weight,Wt,w_j,d_j,Priority,Prio,Quantity,Qty,Batch size,Lot size,Cost,Profit,Total,Total time,Sum,Overall," +
		"Flow time,Priorität,Stückzahl,Quantité,Prioridad,Срок,交货期,交貨期,交付时间,截止时间,截止日期,工期,权重,權重,优先级," +
		"優先級,数量,批量,需求量,成本,利润,合计,小计,总工时,总加工时间,납기"
	for heading := range strings.SplitSeq(headings, ",") {
		sample{
			title: heading, text: "Job,Blast,Anodise," + heading + "\nA,31,7,90\nB,12,45,70\nC,28,16,85\n",
			outcome: outlines()["two"], message: heading,
		}.check(t)
	}
}

func TestReleaseDatesAreReadUnlessSkipped(t *testing.T) {
	const headings = "Release,Release time,Ready time,Arrival,Available from,Earliest start,r_j,r,释放时间,到达时间,最早开始时间"
	for heading := range strings.SplitSeq(headings, ",") {
		s := sample{title: heading, text: "Job,Blast,Anodise," + heading + "\nA,31,7,90\nB,12,45,70\nC,28,16,85\n", outcome: outlines()["two"] + "; r 90 70 85", withRules: true}
		s.check(t)
		s.options.Skip, s.outcome, s.message = []string{heading}, outlines()["two"], "is left out"
		s.check(t)
	}
}

func TestHeadingsOfTwoWordsBetweenSpaces(t *testing.T) {
	for _, heading := range []string{"Delivery time", "Batch size"} {
		sample{title: heading, text: "Job Blast Coat " + heading + "\nA 31 7 90\nB 12 45 70\nC 28 16 85\n", outcome: outlines()["two"], message: heading}.check(t)
	}
}

func TestJobsThatSoundLikeOtherDataStay(t *testing.T) {
	for _, name := range []string{"Target", "紧急订单", "重要订单", "客户A", "小批量件"} {
		sample{title: name, text: "Piece,Blast,Coat\nA,31,7\nB,12,45\n" + name + ",28,16\n", outcome: outlines()["two"]}.check(t)
	}
}

func TestAWordForDueDatesMayHeadTheOnlyTimes(t *testing.T) {
	sample{text: "任务,机器,工期\nA,M1,3\nA,M2,4\nB,M2,5\nB,M1,1\n", outcome: "job 1:3 2:4, 2:5 1:1"}.check(t)
}
