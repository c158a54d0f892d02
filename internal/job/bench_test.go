package job

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
)

func BenchmarkNativeBlueberry(b *testing.B) {
	for _, lps := range []int{1, 2} {
		b.Run(fmt.Sprint(lps, "LPs"), func(b *testing.B) {
			j, err := Load("blueberry")
			require.NoError(b, err)
			fleet, err := NewFleet(j, Settings{Engine: Native})
			require.NoError(b, err)
			for b.Loop() {
				_, err := fleet.Run(b.Context(), j, Run{LPs: lps})
				require.NoError(b, err)
			}
		})
	}
}
